namespace Eksq.Stats.Approximations;

/// <summary>Takes an increasing function of r = χ²/n as normal, with a mean and variance that depend on n.</summary>
internal sealed class PowerApproximation(
    string name, Func<double, double> transform, Func<double, double> inverse, Func<double, double> mean, Func<double, double> variance)
    : ChiSquareApproximation
{
    /// <summary>z = (χ² − n) / √(2n). Abramowitz and Stegun 26.4.11.</summary>
    public static PowerApproximation Normal { get; } = new("normal", r => r, y => y, _ => 1, n => 2 / n);

    /// <summary>z = √(2χ²) − √(2n − 1). Fisher (1922); A&amp;S 26.4.13.</summary>
    public static PowerApproximation Fisher { get; } =
        new("fisher", Math.Sqrt, y => y * y, n => Math.Sqrt(1 - 1 / (2 * n)), n => 1 / (2 * n));

    /// <summary>Wilson and Hilferty (1931), formula 5; A&amp;S 26.4.14 and 26.4.17.</summary>
    public static PowerApproximation WilsonHilferty { get; } =
        new("wilson-hilferty", Math.Cbrt, y => y * y * y, n => 1 - 2 / (9 * n), n => 2 / (9 * n));

    /// <summary>Their formula 4: the cube root of χ² about (n − ⅔)^⅓, with σ = √2 / 3(n − ⅔)^⅙.</summary>
    public static PowerApproximation WilsonHilfertyMode { get; } = new(
        "wilson-hilferty-mode", Math.Cbrt, y => y * y * y, n => Math.Cbrt(1 - 2 / (3 * n)), n => 2 / (9 * n * Math.Cbrt(1 - 2 / (3 * n))));

    /// <summary>r^¼. Hawkins and Wixley (1986); Canal (2005), item 4.</summary>
    public static PowerApproximation FourthRoot { get; } = new(
        "fourth-root",
        r => Math.Pow(r, 0.25),
        y => Math.Pow(y, 4),
        n => Series(n, 1, -3.0 / 16, -7.0 / 512, 231.0 / 8192),
        n => Series(n, 0, 1.0 / 8, 3.0 / 128, -23.0 / 1024));

    /// <summary>4r^¼ + r^½. Goria (1992); Canal (2005), item 5.</summary>
    public static PowerApproximation Goria { get; } = new(
        "goria",
        r => 4 * Math.Pow(r, 0.25) + Math.Sqrt(r),
        y => Math.Pow(y / (2 + Math.Sqrt(4 + y)), 4),
        n => Series(n, 5, -1, -3.0 / 128, 311.0 / 2048),
        n => Series(n, 0, 9.0 / 2, 1.0 / 8, -207.0 / 256));

    /// <summary>L = r^⅙ − r^⅓/2 + r^½/3, a cubic in r^⅙ with one real root. Canal (2005), equations 1 and 2.</summary>
    public static PowerApproximation Canal { get; } = new(
        "canal",
        r => Math.Sqrt(Math.Cbrt(r)) - Math.Cbrt(r) / 2 + Math.Sqrt(r) / 3,
        y => Math.Pow(0.5 + Math.Sqrt(3) * Math.Sinh(Math.Asinh((12 * y - 5) / Math.Sqrt(27)) / 3), 6),
        n => Series(n, 5.0 / 6, -1.0 / 9, -7.0 / 648, 25.0 / 2187),
        n => Series(n, 0, 1.0 / 18, 1.0 / 162, -37.0 / 11664));

    public override string Name => name;

    private protected override bool Exists(double n) => double.IsFinite(mean(n)) && variance(n) is > 0 and < double.PositiveInfinity;

    private protected override double ToNormal(double x, double n) => (transform(x / n) - mean(n)) / Math.Sqrt(variance(n));

    private protected override double FromNormal(double z, double n) =>
        mean(n) + z * Math.Sqrt(variance(n)) is >= 0 and var y ? n * inverse(y) : double.NaN;

    private static double Series(double n, double a, double b, double c, double d) => a + (b + (c + d / n) / n) / n;
}
