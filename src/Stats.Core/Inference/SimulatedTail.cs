using Eksq.Stats.Designs;
using Eksq.Stats.Laws;
using Eksq.Stats.Statistics;
using Eksq.Stats.Work;

namespace Eksq.Stats.Inference;

/// <summary>
/// p = (hits + 1) / (replicates + 1), which counts the observed sample among the replicates. It is never 0, and is valid
/// for any number of them (Barnard 1963). A two-sided p is twice that of the nearer tail.
/// </summary>
internal static class SimulatedTail
{
    /// <summary>Simulates the hypothesis once for all the statistics.</summary>
    public static ObservedTest[] Of(
        Experiment hypothesis,
        IReadOnlyList<(Statistic Statistic, double Value)> observed,
        TestSettings settings,
        CancellationToken cancellation)
    {
        if (observed.Count == 0)
            return [];

        observed = [.. observed.Select(test => ObservedTest.Tried(test.Statistic, test.Value, () => hypothesis))];
        var task = new SimulationTask(
            hypothesis, [.. observed.Select(test => RequestAround(hypothesis, test.Statistic, test.Value))], settings.Seed);
        long replicates = settings.ReplicatesAt(task.ReplicateCost);
        Tally[] tallies = new LocalRunner(settings.Threads, cancellation).Simulate(task, 0, replicates, settings.Progress);
        return [.. observed.Zip(tallies, (test, tally) => Result(test.Statistic, test.Value, tally).AsAsked())];
    }

    private static ObservedTest Result(Statistic statistic, double value, Tally tally)
    {
        long[] beyond = [.. tally.Rejections.Select(weight => (long)(weight / Tally.WholeRejection))];
        long replicates = tally.Replicates, defined = tally.Entries.Total.Even + tally.Entries.Total.Odd;

        // No cut lies beyond the infinity at the end that does not reject, and every defined replicate is as extreme as that.
        long atLeast = value == (statistic.Tail == Tail.Lower ? double.PositiveInfinity : double.NegativeInfinity) ? defined : beyond[0];
        (long hits, int tails) = statistic.Tail == Tail.Both ? (Math.Min(atLeast, defined - beyond[1]), 2) : (atLeast, 1);
        double p = (hits + 1.0) / (replicates + 1.0);
        return new ObservedTest(statistic, value, Math.Min(1, tails * p))
        {
            Replicates = replicates,
            Hits = hits,
            Degenerate = replicates - defined,
            Se = tails * Math.Sqrt(p * (1 - p) / replicates),
        };
    }

    // Cuts just beside the observed value make ties count, and keep the tally's bins out of the answer.
    private static LawRequest RequestAround(Experiment hypothesis, Statistic statistic, double value)
    {
        double slack = hypothesis.TieSlack(statistic, value);
        var below = new Criterion(Rule.Eks, 0, Math.Min(value - slack, double.MaxValue));
        var above = new Criterion(Rule.Eks, 0, Math.Max(value + slack, double.MinValue));
        return new LawRequest(statistic, statistic.Tail switch { Tail.Upper => [below], Tail.Lower => [above], _ => [below, above] });
    }
}
