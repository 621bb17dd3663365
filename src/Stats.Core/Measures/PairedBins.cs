using Eksq.Stats.Laws;
using Shares = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace Eksq.Stats.Measures;

/// <summary>
/// Walks two binned tallies together, bin by bin only where P₁(T ≥ c) − P₀(T ≥ c) may be greatest or least. The tails at evenly
/// spaced marks bound that difference at every cut c between them; bins that the bounds rule out come to the visitor as one.
/// </summary>
/// <param name="first">The bins under the hypothesis.</param>
/// <param name="second">The bins under the alternative.</param>
/// <param name="firstUnits">The share that one of the first's <see cref="Counts"/> stands for.</param>
/// <param name="secondUnits">The same for the second.</param>
internal readonly struct PairedBins(TallyEntries first, TallyEntries second, Shares firstUnits, Shares secondUnits)
{
    /// <summary>The most stretches between a tally's marks. It changes speed only.</summary>
    private const int Stretches = 256;

    /// <summary>Keys beyond those of all bins.</summary>
    private const long Top = int.MaxValue, Bottom = int.MinValue;

    /// <summary>An entry's count in all the replicates, in the even ones and in the odd ones; then 0.</summary>
    [MethodImpl(Inline)]
    public static Shares Counts(TallyEntry entry) => Vectors.Create((double)(entry.Even + entry.Odd), entry.Even, entry.Odd, 0);

    [MethodImpl(Pass)]
    [SkipLocalsInit]
    public TVisitor Walk<TVisitor>(TVisitor visitor)
        where TVisitor : struct, IPairVisitor
    {
        Span<Mark> a = Marks(first, firstUnits, stackalloc Mark[Stretches + 1]);
        Span<Mark> b = Marks(second, secondUnits, stackalloc Mark[Stretches + 1]);

        // The difference is sure to reach these somewhere.
        Shares greatest = Shares.Zero, least = Shares.Zero;
        for (int p = 1, q = 1; p < a.Length && q < b.Length; (p, q) = Next(p, q, a[p].Key - b[q].Key))
        {
            greatest = Vectors.MaxNative(greatest, b[q - 1].Tail - a[p].Tail);
            least = Vectors.MinNative(least, b[q].Tail - a[p - 1].Tail);
        }

        // A bound that only rounding keeps from an extreme reaches it too. The fourth element is unused, and never does.
        Shares slack = Vectors.Create(1e-12, 1e-12, 1e-12, -1);
        (int, int) place = (first.Count, second.Count);
        for (int p = 1, q = 1; p < a.Length && q < b.Length; (p, q) = Next(p, q, a[p].Key - b[q].Key))
        {
            if (Vectors.GreaterThanAny(b[q].Tail - a[p - 1].Tail + slack, greatest)
                || Vectors.LessThanAny(b[q - 1].Tail - a[p].Tail - slack, least))
            {
                long top = Math.Min(a[p - 1].Key, b[q - 1].Key);
                (int, int) start =
                    (first.FirstAtLeast(top, a[p].Entry, a[p - 1].Entry), second.FirstAtLeast(top, b[q].Entry, b[q - 1].Entry));
                Leap(ref visitor, place, start);
                place = Step(ref visitor, start, Math.Max(a[p].Key, b[q].Key));
            }
        }

        Leap(ref visitor, place, (0, 0));
        return visitor;
    }

    /// <summary>Marks from above all the bins down to below them.</summary>
    [MethodImpl(Pass)]
    private static Span<Mark> Marks(TallyEntries entries, Shares units, Span<Mark> room)
    {
        int stride = entries.Count / Stretches + 1, last = entries.Count / stride + 1;
        room[0] = new(Top, entries.Count, Shares.Zero);
        for (int mark = 1, entry = entries.Count - stride; mark < last; mark++, entry -= stride)
            room[mark] = new(entries.Key(entry), entry, Counts(entries.Between(entry, entries.Count)) * units);
        room[last] = new(Bottom, 0, Counts(entries.Total) * units);
        return room[..(last + 1)];
    }

    /// <summary>Passes the higher of two marks. Which it is cannot be predicted, so there is no branch.</summary>
    [MethodImpl(Inline)]
    private static (int, int) Next(int p, int q, long gap) => (p + 1 + (int)(gap >> 63), q - (int)(gap >> 63));

    /// <summary>Visits as one all the bins between two places, if there are any.</summary>
    [MethodImpl(Inline)]
    private void Leap<TVisitor>(ref TVisitor visitor, (int I, int J) from, (int I, int J) to)
        where TVisitor : struct, IPairVisitor
    {
        long key = Math.Min(to.I < from.I ? first.Key(to.I) : Top, to.J < from.J ? second.Key(to.J) : Top);
        if (key != Top)
            visitor.Add(key, Counts(first.Between(to.I, from.I)) * firstUnits, Counts(second.Between(to.J, from.J)) * secondUnits);
    }

    /// <summary>Visits each bin from a place down to a key, and gives the place there. A tally without the bin adds 0.</summary>
    [MethodImpl(Inline)]
    private (int, int) Step<TVisitor>(ref TVisitor visitor, (int I, int J) place, long bottom)
        where TVisitor : struct, IPairVisitor
    {
        for ((int i, int j) = place; ;)
        {
            long a = i > 0 ? first.Key(i - 1) : Bottom - 1, gap = a - (j > 0 ? second.Key(j - 1) : Bottom - 1);
            long key = a - (gap & (gap >> 63));
            if (key < bottom)
                return (i, j);

            (int iNext, int jNext) = (i + (int)~(gap >> 63), j + (int)~(-gap >> 63));
            visitor.Add(key, Counts(first.Between(iNext, i)) * firstUnits, Counts(second.Between(jNext, j)) * secondUnits);
            (i, j) = (iNext, jNext);
        }
    }

    /// <summary>A bin, its place in its tally, and the share of the replicates in it and above.</summary>
    private readonly record struct Mark(long Key, int Entry, Shares Tail);
}
