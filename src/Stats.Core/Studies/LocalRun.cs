using System.Runtime.ExceptionServices;
using Eksq.Stats.Measures;
using Eksq.Stats.Results;
using Eksq.Stats.Work;

namespace Eksq.Stats.Studies;

/// <summary>Works a study on the thread pool. Cells, laws and chunks run side by side, so one large cell uses every core too.</summary>
internal static class LocalRun
{
    /// <summary>Roughly the nanoseconds of a chunk: long enough that merging its tally costs little.</summary>
    private const double ChunkCost = 1e8;

    public static ResultTables Of(Study study, CancellationToken cancellation)
    {
        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        var cells = new ResultTables[study.CellCount];
        try
        {
            Parallel.For(0, cells.Length, options, index =>
                cells[index] = study.PlanCell(index, out _) is { } plan ? Work(plan, options) : new());
        }
        catch (AggregateException failures)
        {
            cancellation.ThrowIfCancellationRequested();
            ExceptionDispatchInfo.Throw(failures.Flatten().InnerExceptions[0]);
        }

        PowerRow[] power = [.. cells.SelectMany(cell => cell.Power)];
        var search = new SampleSizeSearch(study.Settings);
        search.Add(power);
        return new ResultTables
        {
            Size = [.. cells.SelectMany(cell => cell.Size)],
            Power = power,
            Decision = [.. cells.SelectMany(cell => cell.Decision)],
            Distribution = [.. cells.SelectMany(cell => cell.Distribution)],
            SampleSize = [.. search.Rows()],
            Accuracy = [.. cells.SelectMany(cell => cell.Accuracy)],
            Quantile = [.. cells.SelectMany(cell => cell.Quantile)],
        };
    }

    private static ResultTables Work(CellPlan plan, ParallelOptions options)
    {
        byte[][] outcomes = new byte[plan.Tasks.Count][];
        long done = 0;
        for (long? round = plan.FirstRound; round is { } wanted; round = plan.IsAdaptive ? plan.NextRound(done, outcomes) : null)
        {
            Parallel.For(0, outcomes.Length, options, i => outcomes[i] = plan.Tasks[i] is SimulationTask simulation
                ? Simulate(simulation, outcomes[i], done, wanted, options)
                : outcomes[i] ?? ((ExactTask)plan.Tasks[i]).Run(options.CancellationToken));
            done = wanted;
        }

        return plan.Rows(outcomes);
    }

    private static byte[] Simulate(SimulationTask task, byte[]? outcome, long first, long end, ParallelOptions options)
    {
        long size = (long)Math.Clamp(ChunkCost / task.ReplicateCost, 64, 1e9), chunks = (end - first + size - 1) / size, next = 0;
        var gate = new Lock();
        Parallel.For(0, Math.Min(chunks, options.MaxDegreeOfParallelism), options, _ =>
        {
            ChunkRunner? runner = null;
            for (long chunk; (chunk = Interlocked.Increment(ref next) - 1) < chunks;)
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                long start = first + (chunk * size);
                byte[] tallies = (runner ??= task.CreateRunner()).Run(start, Math.Min(size, end - start), options.CancellationToken);
                lock (gate)
                    outcome = outcome is null ? tallies : SimulationTask.Merge(outcome, tallies);
            }
        });
        return outcome!;
    }
}
