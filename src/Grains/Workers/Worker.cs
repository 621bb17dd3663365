using Eksq.Stats.Work;
using Microsoft.Extensions.Logging;

namespace Eksq.Grains.Workers;

/// <summary>One computing thread.</summary>
internal sealed class Worker(int number, JobQueue queue, SchedulerMetrics metrics, ILogger logger)
{
    /// <summary>Computes jobs until the silo drains.</summary>
    public Task RunAsync()
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(() =>
        {
            while (RunNext())
            {
            }

            ended.SetResult();
        })
        { Name = $"eksq worker {number}", IsBackground = true }.Start();
        return ended.Task;
    }

    private bool RunNext()
    {
        using var cancellation = new CancellationTokenSource();
        if (queue.Take(cancellation) is not { } job)
            return false;

        double start = Clock.Now;
        try
        {
            job.Link.Deliver(job, Compute(job.Link.Feed, job.Lease.Chunk, cancellation.Token));
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            logger.ChunkThrew(error, job.Link.Feed.Id, job.Lease.Chunk.Cell + 1);
            metrics.Failures.Add(1);
            job.Link.Feed.Runners[number] = null;
            job.Link.Fail(job, error.Message);
        }
        catch (Exception)
        {
            // Stopped half-way, the runner may hold part of a tally.
            job.Link.Feed.Runners[number] = null;
        }

        metrics.ComputeTime.Add(Clock.Now - start);
        queue.Finish(job, Clock.Now - start);
        return true;
    }

    private Delivery Compute(StudyFeed feed, Chunk chunk, CancellationToken cancellation)
    {
        double start = Clock.Now;
        if (feed.Runners[number] is not { } kept || (kept.Cell, kept.Index) != (chunk.Cell, chunk.Task))
        {
            // The old tables go before the new are built.
            CellPlan? plan = feed.Runners[number] is { } last && last.Cell == chunk.Cell ? last.Plan : null;
            feed.Runners[number] = kept = null;
            plan ??= feed.Study.Plan(chunk.Cell)!;
            ChunkRunner? runner = (plan.Tasks[chunk.Task] as SimulationTask)?.CreateRunner();
            feed.Runners[number] = kept = new(chunk.Cell, chunk.Task, plan, runner);
        }

        double ready = Clock.Now;
        LawTask task = kept.Plan.Tasks[chunk.Task];
        byte[] outcome = kept.Runner?.Run(chunk.First, chunk.End - chunk.First, cancellation) ?? ((ExactTask)task).Run(cancellation);
        metrics.Chunks.Add(1);
        metrics.Replicates.Add(kept.Runner is null ? 0 : chunk.End - chunk.First);
        return new Delivery(task.Key, [chunk], outcome, Clock.Now - ready, ready - start);
    }
}

/// <summary>The task that a thread last worked on in a study, kept because planning it and building its tables take time.</summary>
internal sealed record KeptRunner(int Cell, int Index, CellPlan Plan, ChunkRunner? Runner);
