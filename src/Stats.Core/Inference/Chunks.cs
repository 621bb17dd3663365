namespace Eksq.Stats.Inference;

/// <summary>Shares the replicates of one simulation among threads. A small job stays on the caller's.</summary>
internal static class Chunks
{
    // Nanoseconds on a nominal core: short enough to share out evenly, and long enough to pay for a thread.
    private const double ChunkCost = 5e7;

    /// <param name="replicates">How many there are.</param>
    /// <param name="cost">Roughly the nanoseconds that one takes.</param>
    /// <param name="settings">The threads, and who hears of progress.</param>
    /// <param name="worker">Makes, for one thread, what runs the replicates numbered first … first + count − 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Run(
        long replicates, double cost, TestSettings settings, Func<Action<long, long>> worker, CancellationToken cancellation)
    {
        long chunk = 16 * (long)Math.Ceiling(ChunkCost / cost / 16), taken = 0, done = 0;
        void Work()
        {
            Action<long, long> run = worker();
            for (long first; (first = Interlocked.Add(ref taken, chunk) - chunk) < replicates;)
            {
                cancellation.ThrowIfCancellationRequested();
                long count = Math.Min(chunk, replicates - first);
                run(first, count);
                settings.Progress?.Invoke((double)Interlocked.Add(ref done, count) / replicates);
            }
        }

        int threads = (int)Math.Clamp(replicates / chunk, 1, settings.Threads);
        if (threads == 1)
            Work();
        else
            Parallel.For(0, threads, new ParallelOptions { CancellationToken = cancellation }, _ => Work());
    }
}
