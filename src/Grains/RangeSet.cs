namespace Eksq.Grains;

/// <summary>A set of whole numbers, held as sorted half-open ranges that neither touch nor overlap.</summary>
internal sealed class RangeSet
{
    // first, end, first, end, …: a number is in the set when an odd count of bounds is at or below it.
    private readonly List<long> bounds;

    public RangeSet(params ReadOnlySpan<long> bounds)
    {
        this.bounds = [.. bounds];
        Count = Ranges.Sum(range => range.End - range.First);
    }

    public long Count { get; private set; }

    /// <summary>One past the largest number, or 0 for an empty set.</summary>
    public long End => bounds.Count == 0 ? 0 : bounds[^1];

    public IEnumerable<(long First, long End)> Ranges
    {
        get
        {
            for (int i = 0; i < bounds.Count; i += 2)
                yield return (bounds[i], bounds[i + 1]);
        }
    }

    /// <summary>The stored form, which the constructor takes.</summary>
    public long[] ToArray() => [.. bounds];

    public bool Contains(long number) => Overlaps(number, number + 1);

    public bool Overlaps(long first, long end)
    {
        int i = BoundsUpTo(first);
        return first < end && (i % 2 == 1 || (i < bounds.Count && bounds[i] < end));
    }

    /// <summary>The smallest number from <paramref name="first"/> on that is not in the set.</summary>
    public long NextMissing(long first) => BoundsUpTo(first) is var i && i % 2 == 1 ? bounds[i] : first;

    /// <summary>The parts of a range that are not in the set.</summary>
    public IEnumerable<(long First, long End)> Gaps(long first, long end)
    {
        for (long at = NextMissing(first); at < end; at = NextMissing(at))
        {
            int next = BoundsUpTo(at);
            long stop = next < bounds.Count ? Math.Min(end, bounds[next]) : end;
            yield return (at, stop);
            at = stop;
        }
    }

    public void Add(long first, long end) => Set(first, end, member: true);

    public void Remove(long first, long end) => Set(first, end, member: false);

    private void Set(long first, long end, bool member)
    {
        if (first >= end)
            return;

        long missing = Gaps(first, end).Sum(gap => gap.End - gap.First);
        Count += member ? missing : missing - (end - first);

        int low = BoundsUpTo(first - 1), high = BoundsUpTo(end);
        bounds.RemoveRange(low, high - low);
        if (high % 2 == 1 != member)
            bounds.Insert(low, end);
        if (low % 2 == 1 != member)
            bounds.Insert(low, first);
    }

    private int BoundsUpTo(long number) => bounds.BinarySearch(number) is var i && i >= 0 ? i + 1 : ~i;
}
