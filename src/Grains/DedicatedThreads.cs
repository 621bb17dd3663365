using System.Collections.Concurrent;

namespace Eksq.Grains;

/// <summary>Runs slow or blocking calls away from the thread pool, on which Orleans answers its probes.</summary>
internal sealed class DedicatedThreads(string name, int limit) : IDisposable
{
    private readonly BlockingCollection<Action> queue = [];
    private readonly Lock gate = new();
    private int threads;
    private int unfinished;

    public Task RunAsync(Action work) => RunAsync(() =>
    {
        work();
        return true;
    });

    public Task<T> RunAsync<T>(Func<T> work)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(queue.IsAddingCompleted, this);
            if (Interlocked.Increment(ref unfinished) > threads && threads < limit)
                new Thread(Serve) { Name = $"{name} {++threads}", IsBackground = true }.Start();
            queue.Add(() => Complete(result, work));
        }

        return result.Task;
    }

    /// <summary>Takes no more work. The threads end when they have done what is queued.</summary>
    public void Dispose()
    {
        lock (gate)
            queue.CompleteAdding();
    }

    private static void Complete<T>(TaskCompletionSource<T> result, Func<T> work)
    {
        try
        {
            result.SetResult(work());
        }
        catch (Exception error)
        {
            result.SetException(error);
        }
    }

    private void Serve()
    {
        foreach (Action work in queue.GetConsumingEnumerable())
        {
            work();
            Interlocked.Decrement(ref unfinished);
        }
    }
}
