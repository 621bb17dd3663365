using System.Collections;

namespace Eksq.Stats.Laws;

/// <summary>How many even- and odd-numbered replicates fell on one key.</summary>
internal readonly record struct TallyEntry(long Key, long Even, long Odd);

/// <summary>The same in a third of the room. In a short simulation most replicates have a bin to themselves.</summary>
internal readonly record struct ShortEntry(int Key, ushort Even, ushort Odd);

/// <summary>A tally's entries, by ascending key. They are held as running sums, so the count in any stretch is one subtraction.</summary>
[CollectionBuilder(typeof(TallyEntries), nameof(Of))]
internal readonly struct TallyEntries : IReadOnlyList<TallyEntry>
{
    /// <summary>Zeros, and then each key with the counts on it and below. One of the two is null.</summary>
    private readonly TallyEntry[]? sums;
    private readonly ShortEntry[]? shortSums;

    private TallyEntries(TallyEntry[]? sums, ShortEntry[]? shortSums, int count) =>
        (this.sums, this.shortSums, Count) = (sums, shortSums, count);

    public int Count { get; }

    /// <summary>The counts of all the entries, under the last one's key.</summary>
    public TallyEntry Total => Between(0, Count);

    public TallyEntry this[int index] => Between(index, index + 1);

    public static TallyEntries Of(ReadOnlySpan<TallyEntry> ascending)
    {
        var writer = new Writer(ascending.Length);
        foreach (TallyEntry entry in ascending)
            writer.Add(entry);
        return writer.Finish();
    }

    /// <summary>Takes over an array of zeros and then entries with rising keys. They stay short if their sums can.</summary>
    [MethodImpl(Pass)]
    public static TallyEntries Adopt(ShortEntry[] entries, long mostOfOneParity)
    {
        if (mostOfOneParity > ushort.MaxValue)
        {
            var writer = new Writer(entries.Length - 1);
            foreach (ShortEntry entry in entries.AsSpan(1))
                writer.Add(new(entry.Key, entry.Even, entry.Odd));
            return writer.Finish();
        }

        int even = 0, odd = 0;
        foreach (ref ShortEntry entry in entries.AsSpan())
            entry = new(entry.Key, (ushort)(even += entry.Even), (ushort)(odd += entry.Odd));
        return new(null, entries, entries.Length - 1);
    }

    [MethodImpl(Pass)]
    public static TallyEntries Merge(TallyEntries a, TallyEntries b)
    {
        if (a.Count == 0 || b.Count == 0)
            return a.Count == 0 ? b : a;

        var writer = new Writer(a.Count + b.Count);
        for (int i = 0, j = 0; i < a.Count || j < b.Count;)
            writer.Add(j == b.Count || (i < a.Count && a.Key(i) <= b.Key(j)) ? a[i++] : b[j++]);
        return writer.Finish();
    }

    [MethodImpl(Inline)]
    public long Key(int index) => Sum(index + 1).Key;

    /// <summary>The counts of the entries from <paramref name="start"/> up to <paramref name="end"/>, under the last one's key.</summary>
    [MethodImpl(Inline)]
    public TallyEntry Between(int start, int end)
    {
        (TallyEntry before, TallyEntry last) = (Sum(start), Sum(end));
        return new(last.Key, last.Even - before.Even, last.Odd - before.Odd);
    }

    /// <summary>The first place from <paramref name="low"/> on whose key is at least some key, or else <paramref name="high"/>.</summary>
    [MethodImpl(Pass)]
    public int FirstAtLeast(long key, int low, int high)
    {
        for (int middle; low < high;)
            (low, high) = Key(middle = (low + high) / 2) >= key ? (low, middle) : (middle + 1, high);
        return low;
    }

    public IEnumerator<TallyEntry> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(Inline)]
    private TallyEntry Sum(int count) =>
        shortSums is null ? sums![count] : new(shortSums[count].Key, shortSums[count].Even, shortSums[count].Odd);

    /// <summary>Takes in entries whose keys never fall. Those with one key become one.</summary>
    public struct Writer
    {
        private readonly TallyEntry[] sums;
        private long key, even, odd;
        private int count;

        /// <param name="most">The most keys that will come.</param>
        [MethodImpl(Inline)]
        public Writer(int most) => (sums = GC.AllocateUninitializedArray<TallyEntry>(most + 1))[0] = default;

        [MethodImpl(Inline)]
        public void Add(TallyEntry entry)
        {
            count += count == 0 || entry.Key != key ? 1 : 0;
            sums[count] = new(key = entry.Key, even += entry.Even, odd += entry.Odd);
        }

        /// <summary>The entries. They keep spare room only if it is little.</summary>
        [MethodImpl(Inline)]
        public readonly TallyEntries Finish() => new(sums.Length > count + 1 + count / 8 ? sums[..(count + 1)] : sums, null, count);
    }
}
