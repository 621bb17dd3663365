using MathNet.Numerics;

namespace Eksq.Stats.Numerics;

/// <summary>The standard normal distribution, each tail to its own relative precision.</summary>
internal static class Normal
{
    /// <summary>√(2π).</summary>
    public const double RootTwoPi = 2.5066282746310007;

    private const double RootTwo = 1.4142135623730951;

    public static double Density(double z) => Math.Exp(-z * z / 2) / RootTwoPi;

    /// <summary>Φ(z).</summary>
    public static double Cdf(double z) => Survival(-z);

    /// <summary>1 − Φ(z).</summary>
    public static double Survival(double z) => SpecialFunctions.Erfc(z / RootTwo) / 2;

    /// <summary>The z with Φ(z) = p.</summary>
    public static double Quantile(double p) => 0 - UpperQuantile(p);

    /// <summary>The z with 1 − Φ(z) = q.</summary>
    public static double UpperQuantile(double q) => RootTwo * SpecialFunctions.ErfcInv(2 * q);

    /// <summary>Mills' ratio (1 − Φ(z)) / φ(z) for z ≥ 0, which does not underflow. Beyond 6, by A&amp;S 26.2.14.</summary>
    public static double MillsRatio(double z)
    {
        if (z < 6)
            return Survival(z) / Density(z);

        double fraction = z;
        for (int k = 24; k > 0; k--)
            fraction = z + k / fraction;
        return 1 / fraction;
    }
}
