namespace Eksq.Stats.Approximations;

/// <summary>
/// Wilson and Hilferty's deviate z plus h = (60/n) h₆₀(z), Abramowitz and Stegun 26.4.15. The inverse is their 26.4.18, which
/// reads h₆₀ at the corrected deviate, and so undoes the correction only to first order.
/// </summary>
internal sealed class CorrectedWilsonHilferty : ChiSquareApproximation
{
    public override string Name => "wilson-hilferty-corrected";

    /// <summary>Their table of h₆₀ at z = −3.5, −3, … 3.5, reading .0006 where the scan has .0008 at −0.5.</summary>
    private static ReadOnlySpan<double> Table =>
        [-.0118, -.0067, -.0033, -.0010, .0001, .0006, .0006, .0002, -.0003, -.0006, -.0005, .0002, .0017, .0043, .0082];

    private protected override bool Exists(double n) => n > 0.06; // Below, the corrected deviate would not increase with χ².

    private protected override double ToNormal(double x, double n)
    {
        double z = PowerApproximation.WilsonHilferty.Deviate(x, n);
        return z + Correction(z, n);
    }

    private protected override double FromNormal(double z, double n) =>
        n * Math.Pow(1 - 2 / (9 * n) + (z - Correction(z, n)) * Math.Sqrt(2 / (9 * n)), 3);

    /// <summary>Linear between the tabled points, and constant beyond them.</summary>
    private static double Correction(double z, double n)
    {
        double place = 2 * (Math.Clamp(z, -3.5, 3.5) + 3.5);
        int index = Math.Min((int)place, Table.Length - 2);
        return 60 / n * (Table[index] + (place - index) * (Table[index + 1] - Table[index]));
    }
}
