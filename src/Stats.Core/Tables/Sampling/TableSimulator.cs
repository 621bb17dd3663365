using Eksq.Stats.Laws;
using Eksq.Stats.Simulation;

namespace Eksq.Stats.Tables.Sampling;

/// <summary>Draws tables a block at a time, scores them, and decides the rules that depend on their margins.</summary>
internal sealed class TableSimulator : ISimulator
{
    private readonly TableBlock block;
    private readonly TableSampler sampler;
    private readonly TableScorer[] scorers;
    private readonly TallyBuilder[] tallies;
    private readonly double[][] values;
    private readonly (int Probe, ConditionalCounter Counter)[] counters;
    private readonly NestedTest nested;
    private readonly Margins margins;

    public TableSimulator(TablePopulation population, IReadOnlyList<Probe> probes, ulong seed)
    {
        (int rows, int columns, long n) = (population.Rows.Length, population.Columns.Length, population.N);
        block = new TableBlock(rows, columns, n, TableBlock.SizeFor(rows * columns));
        sampler = TableSampler.Create(population, block, RandomKey.For(seed, population.Key));
        scorers = [.. probes.Select(probe => TableScorer.Create(probe.Statistic, block))];
        tallies = [.. probes.Select(probe => new TallyBuilder(probe, TableScore.BinsFor(probe.Statistic, rows, columns, n)))];
        values = [.. probes.Select(_ => new double[block.Size])];

        var plan = new RoutePlan(population);
        var search = RandomKey.For(seed, $"neighbours {population.Key}");
        counters = [.. probes.Index()
            .Where(probe => probe.Item.Criteria.Any(criterion => criterion.Cut is null))
            .Select(
                probe => (probe.Index, new ConditionalCounter(plan, probe.Index, probe.Item, block, tallies[probe.Index], search)))];
        nested = new NestedTest(rows, columns, n, RandomKey.For(seed, $"nested {population.Key}"));
        margins = Margins.Scratch(rows, columns, n);
    }

    /// <summary>Roughly the nanoseconds that a replicate takes.</summary>
    public static double Cost(TablePopulation population, IReadOnlyList<Probe> probes) =>
        TableSampler.Cost(population) + new RoutePlan(population).Cost(probes)
        + probes.Sum(probe => 4 + TableScorer.Cost(probe.Statistic, population.Rows.Length * population.Columns.Length, population.N));

    public Tally[] Run(long first, long count, CancellationToken cancellation)
    {
        for (long next = first, end = first + count; next < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            int skip = (int)(next % block.Size), take = (int)Math.Min(block.Size - skip, end - next);
            sampler.Draw(next - skip, cancellation);
            for (int probe = 0; probe < scorers.Length; probe++)
            {
                scorers[probe].Score().CopyTo(values[probe]);
                tallies[probe].Add(values[probe].AsSpan(skip, take), next);
            }

            for (int lane = skip; lane < skip + take && counters.Length > 0; lane++)
                Decide(next - skip + lane, lane, cancellation);
            next += take;
        }

        return [.. tallies.Select(tally => tally.Build())];
    }

    private void Decide(long replicate, int lane, CancellationToken cancellation)
    {
        if (double.IsNaN(values[counters[0].Probe][lane]))
            return;

        block.ReadTotals(lane, margins);
        foreach ((int probe, ConditionalCounter counter) in counters)
            counter.Count(replicate, lane, margins, values[probe][lane], nested, cancellation);
        nested.Run(replicate, margins, tallies, cancellation);
    }
}
