namespace Eksq.Stats.Numerics;

/// <summary>Decides when two computed values of a statistic are one mathematical value.</summary>
internal static class Ties
{
    /// <summary>
    /// Rounding in a sum of 10⁵ terms stays below this share of the sum. Distinct values this close are taken
    /// as one, which moves no probability by more than theirs.
    /// </summary>
    public const double Relative = 1e-11;

    /// <summary>A user's statistic must vary by this share of its size and by this much, far more than ties do.</summary>
    public const double FinestShare = 1e-7, Finest = 1e-15;

    /// <summary>Its size must stay below this, so that its squares do not overflow.</summary>
    public const double Widest = 1e100;

    /// <summary>
    /// How far from <paramref name="value"/> a tie may lie. A statistic that is mathematically zero is a sum of
    /// squared rounding errors, far below the floor, and no design's smallest real step comes near it.
    /// </summary>
    [MethodImpl(Inline)]
    public static double Slack(double value) => double.IsFinite(value) ? Relative * Math.Abs(value) + 1e-20 : 0;

    [MethodImpl(Inline)]
    public static bool Equal(double a, double b) => a == b || Math.Abs(a - b) <= Slack(Math.Min(Math.Abs(a), Math.Abs(b)));

    /// <summary>Whether probability p is at most α, counting a p that equals α but for rounding.</summary>
    public static bool WithinLevel(double p, double alpha) => p <= alpha * (1 + Relative);
}
