using Eksq.Stats.Designs;
using Eksq.Stats.Laws;
using Eksq.Stats.Simulation;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Work;

/// <summary>Computing that a cell needs. Its outcome is opaque bytes, so those who schedule it hold no formulas.</summary>
internal abstract class LawTask(KernelVersion kernel, IReadOnlyList<LawRequest> requests)
{
    /// <summary>Names the outcome by content, seed and kernel version, but not by the number of replicates.</summary>
    public string Key => field ??= ContentKey.Of($"{kernel.Engine} {Content} {string.Join(' ', requests.Select(request => request.Key))}");

    public KernelVersion Kernel => kernel;

    public IReadOnlyList<LawRequest> Requests => requests;

    protected abstract string Content { get; }

    /// <summary>Roughly the nanoseconds that it takes from start to rows, in a round of some replicates.</summary>
    public abstract double CostAt(long replicates);

    /// <summary>The number of values in its laws together, to within a factor of ten or so for a statistic of counts.</summary>
    public abstract double ValuesAt(long replicates);

    /// <summary>Roughly the bytes that each of those takes in its outcome.</summary>
    public abstract int ValueBytes { get; }

    /// <summary>The law of each request, from the task's outcome.</summary>
    public abstract Law[] Laws(byte[] outcome);

    /// <summary>Starts an outcome that stays in this thread's memory.</summary>
    public abstract ILiveOutcome Begin();
}

/// <summary>One exact law, computed in one piece.</summary>
internal sealed class ExactTask(Experiment experiment, LawRequest request, ExactMethod method)
    : LawTask(experiment.Kernel(exact: true), [request])
{
    /// <summary>Roughly the nanoseconds that it takes on a nominal core.</summary>
    public double Cost => method.Cost;

    protected override string Content => $"exact {experiment.Key} {ContentKey.Numbers(request.Levels)}";

    public override double CostAt(long replicates) =>
        FixedCosts.ExactLaw + Cost - (1 - FixedCosts.LargeExactShare) * Math.Max(0, Cost - FixedCosts.LargeExact);

    public override double ValuesAt(long replicates) => Math.Min(Cost / FixedCosts.CostOfExactValue, FixedCosts.MostExactValues);

    public override int ValueBytes => 2 * sizeof(double);

    public byte[] Run(CancellationToken cancellation) => LawCodec.Encode(method.Compute(cancellation));

    public override Law[] Laws(byte[] outcome) => [LawCodec.DecodeLaw(outcome)];

    public override ILiveOutcome Begin() => new LiveLaw(method, ValueBytes);
}

/// <summary>The simulated laws of one population. Its replicates may be split into chunks in any way.</summary>
internal sealed class SimulationTask(Experiment experiment, IReadOnlyList<LawRequest> requests, ulong seed)
    : LawTask(experiment.Kernel(exact: false), requests)
{
    /// <summary>Roughly the nanoseconds that one replicate takes on a nominal core.</summary>
    public double ReplicateCost { get; } = experiment.ReplicateCost(requests);

    public double TableCost => experiment.TableCost;

    protected override string Content => $"simulate {seed} {experiment.Key}";

    /// <summary>The outcome of disjoint sets of replicates together. The order of merging does not matter.</summary>
    public static byte[] Merge(params IEnumerable<byte[]> outcomes) =>
        LawCodec.Encode(outcomes.Select(LawCodec.DecodeTallies).Aggregate((a, b) => [.. a.Zip(b, Tally.Merge)]));

    /// <summary>A key's step and two small counts.</summary>
    public override int ValueBytes => 4;

    public override double ValuesAt(long replicates) => Requests.Sum(request => Values(request, replicates));

    public override double CostAt(long replicates)
    {
        double cost = FixedCosts.Simulator + ReplicateCost * replicates;
        foreach (LawRequest request in Requests)
        {
            bool isBinned = request is { Statistic: ValueStatistic, IsBootstrap: false };
            cost += FixedCosts.SimulatedLaw + Values(request, replicates) * (isBinned ? FixedCosts.Bin : FixedCosts.Value);
        }

        return cost;
    }

    public override ILiveOutcome Begin() => new LiveTallies(this);

    /// <summary>Builds the tables and scratch memory for one thread. Keep it for that thread's next chunk of this task.</summary>
    public ChunkRunner CreateRunner() => new(experiment.Simulator(Requests, seed));

    public override Law[] Laws(byte[] outcome) => [.. LawCodec.DecodeTallies(outcome).Select(tally => tally.ToLaw())];

    private static double Values(LawRequest request, long replicates) =>
        Math.Min(replicates, request.Statistic is ValueStatistic ? FixedCosts.BinsUsed : FixedCosts.ValuesListed);
}

/// <summary>Runs chunks of one <see cref="SimulationTask"/> on one thread.</summary>
internal sealed class ChunkRunner(ISimulator simulator)
{
    public ISimulator Simulator => simulator;

    /// <summary>The outcome of the replicates numbered first … first + count − 1.</summary>
    public byte[] Run(long first, long count, CancellationToken cancellation) =>
        LawCodec.Encode(simulator.Run(first, count, cancellation));
}
