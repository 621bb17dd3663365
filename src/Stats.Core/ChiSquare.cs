using Eksq.Stats.Numerics;

namespace Eksq.Stats;

/// <summary>
/// The chi-square distribution on ν > 0 degrees of freedom, whole or not. Each tail is computed directly, and keeps a
/// relative error below 10⁻¹² until it underflows; its logarithm goes on from there.
/// </summary>
/// <remarks>An argument that is NaN or out of range throws <see cref="ArgumentOutOfRangeException"/>.</remarks>
public static class ChiSquare
{
    /// <summary>The lower tail P(χ² ≤ x).</summary>
    /// <param name="x">The point.</param>
    /// <param name="df">The degrees of freedom, ν > 0.</param>
    public static double Cdf(double x, double df) => At(x, df).Lower;

    /// <summary>The upper tail P(χ² > x): the p-value of a statistic x.</summary>
    /// <inheritdoc cref="Cdf" path="/param"/>
    public static double Survival(double x, double df) => At(x, df).Upper;

    /// <summary>The natural logarithm of the lower tail.</summary>
    /// <inheritdoc cref="Cdf" path="/param"/>
    public static double LogCdf(double x, double df) => At(x, df).LogLower;

    /// <summary>The natural logarithm of the upper tail.</summary>
    /// <inheritdoc cref="Cdf" path="/param"/>
    public static double LogSurvival(double x, double df) => At(x, df).LogUpper;

    /// <summary>The density at x.</summary>
    /// <inheritdoc cref="Cdf" path="/param"/>
    public static double Density(double x, double df) => Gamma.Density(Require.Positive(df) / 2, Require.Number(x) / 2) / 2;

    /// <summary>The x with P(χ² ≤ x) = p.</summary>
    /// <param name="p">The lower tail, from 0 to 1.</param>
    /// <param name="df">The degrees of freedom, ν > 0.</param>
    public static double Quantile(double p, double df) => 2 * Gamma.Quantile(Require.Positive(df) / 2, Require.Probability(p));

    /// <summary>The x with P(χ² > x) = q: the tabled critical value at level q.</summary>
    /// <param name="q">The upper tail, from 0 to 1.</param>
    /// <param name="df">The degrees of freedom, ν > 0.</param>
    public static double UpperQuantile(double q, double df) =>
        2 * Gamma.UpperQuantile(Require.Positive(df) / 2, Require.Probability(q));

    private static Tails At(double x, double df) => IncompleteGamma.At(Require.Positive(df) / 2, Require.Number(x) / 2);
}
