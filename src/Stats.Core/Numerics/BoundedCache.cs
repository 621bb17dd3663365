namespace Eksq.Stats.Numerics;

/// <summary>Remembers the latest results of a pure function. Threads that want the same one wait for a single computation.</summary>
internal sealed class BoundedCache<TKey, TValue>(int capacity, Func<TKey, TValue> compute)
    where TKey : notnull
{
    private readonly Dictionary<TKey, Lazy<TValue>> entries = [];
    private readonly Queue<TKey> arrivals = new();

    public TValue this[TKey key]
    {
        get
        {
            Lazy<TValue>? entry;
            lock (entries)
            {
                if (!entries.TryGetValue(key, out entry))
                {
                    if (arrivals.Count == capacity)
                        entries.Remove(arrivals.Dequeue());
                    entries.Add(key, entry = new Lazy<TValue>(() => compute(key)));
                    arrivals.Enqueue(key);
                }
            }

            return entry.Value;
        }
    }
}
