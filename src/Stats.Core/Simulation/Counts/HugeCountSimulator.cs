using Eksq.Stats.Laws;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Simulation.Counts;

/// <summary>For observed totals beyond 32-bit lanes: one replicate at a time, by a binomial draw for each class.</summary>
internal sealed class HugeCountSimulator(
    long n, double[] expected, double[] population, IReadOnlyList<Probe> probes, RandomKey key, TallyBuilder[] tallies)
    : BlockSimulator(Block, tallies)
{
    private const int Block = 16;

    private readonly double[] remaining = MultinomialSampler.Remaining(population), values = new double[Block];
    private readonly long[][] counts = [.. Enumerable.Range(0, Block).Select(_ => new long[expected.Length])];

    protected override void Draw(long first)
    {
        for (int j = 0; j < Block; j++)
        {
            var random = new ReplicateStream(key, first + j);
            long left = n;
            for (int c = 0; c < population.Length; c++)
                left -= counts[j][c] = BinomialSampler.Split(ref random, left, population[c], remaining[c + 1]);
        }
    }

    protected override ReadOnlySpan<double> Score(int probe)
    {
        Statistic statistic = probes[probe].Statistic;
        for (int j = 0; j < Block; j++)
            values[j] = statistic is Runs ? Runs.Of(counts[j], expected) : ((AdditiveStatistic)statistic).Of(counts[j], expected);
        return values;
    }
}
