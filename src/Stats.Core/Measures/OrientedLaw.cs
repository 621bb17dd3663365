using Eksq.Stats.Laws;
using Eksq.Stats.Numerics;

namespace Eksq.Stats.Measures;

/// <summary>The outcomes that a test rejects at one end: those beyond <paramref name="Edge"/>, and a share of those at it.</summary>
internal readonly record struct Region(double Edge, double ShareAtEdge = 0)
{
    public static Region Nothing => new(double.PositiveInfinity);
}

/// <summary>A law seen from one end: the law of T for the upper tail and of −T for the lower, so large is always extreme.</summary>
internal sealed class OrientedLaw(Law law, bool lower)
{
    private double[]? tails;

    public Law Law => law;

    /// <summary>The factor that turns an oriented value into T.</summary>
    public int Sign => lower ? -1 : 1;

    /// <summary>The number of values.</summary>
    public int Count { get; } = law.Count;

    /// <summary>The oriented values, ascending.</summary>
    public double this[int index] => lower ? -ValueOfT(Count - 1 - index) : ValueOfT(index);

    /// <summary>The bins that blur a test's cut. An exact law has none: it lists the values around its cuts one by one.</summary>
    public Bins? Bins => Law.IsExact ? null : Law.Bins;

    /// <summary>The index of the smallest value c with P(T ≥ c) ≤ level; the number of values if there is none.</summary>
    public int CriticalIndex(double level)
    {
        int low = 0;
        for (int high = Count, middle; low < high;)
            (low, high) = Ties.WithinLevel(Tail(middle = (low + high) / 2), level) ? (low, middle) : (middle + 1, high);
        return low;
    }

    /// <summary>The largest region of whole values within the level, and with <paramref name="fill"/> the share that meets it.</summary>
    public Region AtLevel(double level, bool fill)
    {
        if (level <= 0)
            return Region.Nothing;

        int critical = CriticalIndex(level);
        if (critical == 0)
            return new Region(double.NegativeInfinity);

        int at = lower ? Count - critical : critical - 1;
        double atEdge = law.IsExact ? law.Probabilities[at] : Tail(critical - 1) - Tail(critical);
        return new Region(this[critical - 1], fill ? Math.Clamp((level - Tail(critical)) / atEdge, 0, 1) : 0);
    }

    /// <summary>The index of the first value beyond <paramref name="edge"/> and not tied with it.</summary>
    public int FirstBeyond(double edge) => FirstAbove(edge + Ties.Slack(edge));

    /// <summary>The probability of a region that was drawn on <paramref name="reference"/>, the law under the hypothesis.</summary>
    public double Probability(Region region, OrientedLaw reference)
    {
        if (Bins is { } bins && reference.Bins is null && double.IsFinite(region.Edge))
            region = reference.InBins(region, bins);
        else if (Bins is null && reference.Bins is { } referenceBins && double.IsFinite(region.Edge))
            return Beyond(region, Span(region.Edge, referenceBins));

        return Beyond(region, (region.Edge - Ties.Slack(region.Edge), region.Edge + Ties.Slack(region.Edge)));
    }

    /// <summary>
    /// Whether the bin at a value holds an atom: far more replicates than the bins near it, by a margin that chance gives once in
    /// a million.
    /// </summary>
    public bool IsAtom(double value)
    {
        const int Reach = 32;
        const double LeastRatio = 3, LeastDeviance = 14;
        if (Bins is not { } bins)
            return false;

        long index = bins.IndexOf(Sign * value);
        double Hits(int reach)
        {
            double a = Sign * bins.LowerEdge(index - reach), b = Sign * bins.LowerEdge(index + reach + 1);
            return Law.Replicates * Math.Abs(Tail(FirstAbove(a)) - Tail(FirstAbove(b)));
        }

        double hits = Hits(0), usual = (Hits(Reach) - Hits(0) + 1) / (2 * Reach);
        return hits > LeastRatio * usual && SaddlePoint.Deviance(hits, usual) > LeastDeviance;
    }

    /// <summary>The ends of the bin that holds an oriented value.</summary>
    public (double From, double To) Span(double value, Bins bins)
    {
        long index = bins.IndexOf(Sign * value);
        return Sign > 0 ? (bins.LowerEdge(index), bins.LowerEdge(index + 1)) : (-bins.LowerEdge(index + 1), -bins.LowerEdge(index));
    }

    /// <summary>The region for a binned law: the bin that the edge cuts is shared out as this listed law shares it.</summary>
    private Region InBins(Region region, Bins bins)
    {
        (double from, double to) = Span(region.Edge, bins);
        double above = Tail(FirstAbove(to)), within = Tail(FirstAtLeast(from)) - above;
        double share = within > 0 ? (Probability(region, this) - above) / within : (to - region.Edge) / (to - from);
        return new Region(Sign * bins.Middle(bins.IndexOf(Sign * region.Edge)), Math.Clamp(share, 0, 1));
    }

    private double Beyond(Region region, (double From, double To) edge)
    {
        double beyond = Tail(FirstAbove(edge.To));
        return beyond + region.ShareAtEdge * (Tail(FirstAtLeast(edge.From)) - beyond);
    }

    /// <summary>The probability of the value at an index and those above it.</summary>
    private double Tail(int index) => law.Counts is null ? (tails ??= law.Tails(lower))[index] : law.CountedTail(index, lower);

    private double ValueOfT(int index) => law.Counts is { } counts ? counts.ValueAt(index) : law.Values[index];

    private int FirstAtLeast(double value) => double.IsNegativeInfinity(value) ? 0 : FirstAbove(Math.BitDecrement(value));

    /// <summary>The index of the first value above another. In bins it bisects on their indices, which needs no arithmetic.</summary>
    [MethodImpl(Pass)]
    private int FirstAbove(double value)
    {
        int low = 0;
        if (Bins is { } bins && double.IsFinite(value))
        {
            low = law.Counts!.Entries.FirstAtLeast(bins.IndexOf(Sign * value), 0, Count);

            // The answer is that bin's entry, or the next.
            low = Math.Max(0, (lower ? Count - low : low) - 1);
            while (low < Count && !(this[low] > value))
                low++;
            return low;
        }

        for (int high = Count, middle; low < high;)
            (low, high) = this[middle = (low + high) / 2] > value ? (low, middle) : (middle + 1, high);
        return low;
    }
}
