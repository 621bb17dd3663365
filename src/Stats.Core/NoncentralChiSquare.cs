using Eksq.Stats.Numerics;

namespace Eksq.Stats;

/// <summary>
/// The noncentral chi-square distribution on ν > 0 degrees of freedom with noncentrality λ ≥ 0, whose mean is ν + λ.
/// It is the limit of X² under alternatives near the hypothesis (Cochran 1952, section 5).
/// </summary>
/// <remarks>An argument that is NaN or out of range throws <see cref="ArgumentOutOfRangeException"/>.</remarks>
public static class NoncentralChiSquare
{
    /// <summary>The lower tail P(χ′² ≤ x).</summary>
    /// <param name="x">The point.</param>
    /// <param name="df">The degrees of freedom, ν > 0.</param>
    /// <param name="lambda">The noncentrality, λ ≥ 0.</param>
    public static double Cdf(double x, double df, double lambda) => At(x, df, lambda).Lower;

    /// <summary>The upper tail P(χ′² > x): the limiting power of the test that rejects above x.</summary>
    /// <inheritdoc cref="Cdf" path="/param"/>
    public static double Survival(double x, double df, double lambda) => At(x, df, lambda).Upper;

    private static Tails At(double x, double df, double lambda) =>
        NoncentralGamma.At(Require.Positive(df) / 2, Require.NotNegative(lambda) / 2, Require.Number(x) / 2);
}
