using Eksq.Stats.Laws;
using Eksq.Stats.Simulation.Lanes;

namespace Eksq.Stats.Simulation.Counts;

/// <summary>Draws the count of every class, and scores them.</summary>
internal sealed class MultinomialSimulator : BlockSimulator
{
    private readonly MultinomialSampler sampler;
    private readonly CountScorer[] scorers;
    private readonly AlignedBuffer<int> counts;
    private readonly AlignedBuffer<double> values;

    private MultinomialSimulator(
        int n, double[] expected, double[] population, IReadOnlyList<Probe> probes, RandomKey key, TallyBuilder[] tallies)
        : base(MultinomialSampler.BlockFor(expected.Length), tallies)
    {
        sampler = MultinomialSampler.Create(n, population, key, BlockSize);
        CountWindow[] likely = [.. population.Select(q => CountWindow.ForBinomial(n, q))];
        scorers = [.. probes.Select(probe => CountScorer.Create(probe.Statistic, n, expected, likely))];
        counts = new AlignedBuffer<int>(expected.Length * BlockSize);
        values = new AlignedBuffer<double>(BlockSize);
    }

    /// <summary>A simulator of n observations from <paramref name="population"/>, scored against <paramref name="hypothesis"/>.</summary>
    public static ISimulator Create(long n, double[] hypothesis, double[] population, IReadOnlyList<Probe> probes, RandomKey key)
    {
        double[] expected = [.. hypothesis.Select(p => n * p)];
        TallyBuilder[] tallies = [.. probes.Select(probe => new TallyBuilder(probe, CountBins.For(probe.Statistic, n, expected)))];
        return n > int.MaxValue ? new HugeCountSimulator(n, expected, population, probes, key, tallies)
            : SparseSimulator.Suits(n, hypothesis) ? new SparseSimulator((int)n, expected, population, probes, key, tallies)
            : new MultinomialSimulator((int)n, expected, population, probes, key, tallies);
    }

    /// <summary>Roughly the nanoseconds that a replicate takes.</summary>
    public static double Cost(long n, double[] hypothesis, double[] population, int statistics) =>
        SparseSimulator.Suits(n, hypothesis)
            ? n * (4.0 + 2 * statistics)
            : MultinomialSampler.Cost((int)Math.Min(n, int.MaxValue), population) + statistics * (2 + 0.25 * hypothesis.Length);

    protected override void Draw(long first) => sampler.Draw(first, counts.Span);

    protected override ReadOnlySpan<double> Score(int probe)
    {
        scorers[probe].Score(counts.Span, values.Span);
        return values.Span;
    }
}
