using Eksq.Stats.Lanes;
using Eksq.Stats.Laws;

namespace Eksq.Stats.Simulation;

/// <summary>
/// Counts even and odd replicates by key, in a hash table kept sparse enough that probing is rare. Growing one costs more than
/// a short simulation, so a thread keeps its emptied counters for the next tallies.
/// </summary>
internal sealed class KeyCounter
{
    private const long Empty = long.MinValue;
    private const int FirstSize = 256, LargestSparseSize = 1 << 16, MostKept = 16;

    [ThreadStatic]
    private static Stack<KeyCounter>? kept;

    private readonly List<long> seen = [];
    private readonly (long Key, int Parity)[] queue = new (long, int)[128];
    private Slot[] slots = NewSlots(FirstSize);
    private int shift = 64 - int.Log2(FirstSize), queued;

    /// <summary>The number of distinct keys, but for those in the queue.</summary>
    public int Count => seen.Count;

    /// <summary>A counter with no keys.</summary>
    public static KeyCounter Take() => kept is { Count: > 0 } ? kept.Pop() : new();

    [MethodImpl(Inline)]
    public void Add(long key, int parity, uint count = 1)
    {
        ref Slot slot = ref slots[Home(key)];
        if (slot.Key != key)
            slot = ref Insert(key);
        Unsafe.Add(ref slot.Even, parity) += count;
    }

    /// <summary>Has a key's slot brought into the cache, ahead of its use.</summary>
    [MethodImpl(Inline)]
    public void Prefetch(long key) => Cache.Prefetch(ref slots[Home(key)]);

    /// <summary>
    /// For a table that outgrows the cache. Keys wait in a queue while their slots are fetched.
    /// </summary>
    [MethodImpl(Inline)]
    public void Enqueue(long key, int parity)
    {
        Prefetch(key);
        queue[queued++] = (key, parity);
        if (queued == queue.Length)
            AddQueued();
    }

    /// <summary>Takes out the counts, in the order of their keys. The caller must not use the counter again.</summary>
    [MethodImpl(Pass)]
    public TallyEntries Drain()
    {
        AddQueued();
        Span<long> sorted = CollectionsMarshal.AsSpan(seen);
        sorted.Sort();
        var entries = new TallyEntries.Writer(sorted.Length);
        for (int i = 0; i < sorted.Length; i++)
        {
            int slot = Find(sorted[i]);
            entries.Add(new TallyEntry(sorted[i], slots[slot].Even, slots[slot].Odd));
            sorted[i] = slot;
        }

        // Only now may slots be emptied, since a search stops at an empty one.
        foreach (long slot in sorted)
            slots[slot] = new Slot { Key = Empty };
        seen.Clear();
        if (slots.Length <= 2 * LargestSparseSize && (kept ??= []).Count < MostKept)
            kept.Push(this);
        return entries.Finish();
    }

    private static Slot[] NewSlots(int size)
    {
        Slot[] slots = GC.AllocateUninitializedArray<Slot>(size);
        Array.Fill(slots, new Slot { Key = Empty });
        return slots;
    }

    [MethodImpl(Pass)]
    private void AddQueued()
    {
        foreach ((long key, int parity) in queue.AsSpan(0, queued))
            Add(key, parity);
        queued = 0;
    }

    [MethodImpl(Inline)]
    private int Home(long key) => (int)((ulong)(key ^ (key >> 29)) * 0x9E37_79B9_7F4A_7C15 >> shift);

    /// <summary>The slot that holds a key, or else the empty one where it belongs.</summary>
    [MethodImpl(Inline)]
    private int Find(long key)
    {
        int slot = Home(key);
        while (slots[slot].Key != key && slots[slot].Key != Empty)
            slot = (slot + 1) & (slots.Length - 1);
        return slot;
    }

    [MethodImpl(Pass)]
    private ref Slot Insert(long key)
    {
        if (Count >= slots.Length / (slots.Length < LargestSparseSize ? 8 : 2))
            Grow();

        ref Slot slot = ref slots[Find(key)];
        if (slot.Key != key)
            seen.Add(slot.Key = key);
        return ref slot;
    }

    [MethodImpl(Pass)]
    private void Grow()
    {
        Slot[] old = slots;
        slots = NewSlots(2 * old.Length);
        shift--;
        foreach (Slot slot in old)
        {
            if (slot.Key != Empty)
                slots[Find(slot.Key)] = slot;
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Slot
    {
        public long Key;
        public uint Even, Odd;
    }
}
