namespace Eksq.Stats.Exact;

/// <summary>
/// Whole-number keys for Σ (v − e)²/e, which exist when the expectations are in rational proportion (Banić and
/// Elezović 2025). Then h = c·e for whole c, and with z the whole number nearest e and H the one nearest 2h,
/// h (v − e)²/e = [c (v − z)² + (2cz − H)(v − z)] + (H − 2h)(v − z) + c (z − e)².
/// The bracket is the key. The rest adds up to a constant, since the counts have a fixed total.
/// </summary>
/// <param name="Unit">h, the number of keys to one unit of the statistic.</param>
internal readonly record struct QuadraticLattice(double Unit)
{
    /// <summary>Doubles hold whole numbers exactly up to twice this.</summary>
    public const double MaxKey = 1L << 52;

    private const long MaxDenominator = 1_000_000;
    private const double MaxCurvature = 1e12;

    /// <summary>The coarsest lattice for some positive expectations, or null where they are not in rational proportion.</summary>
    public static QuadraticLattice? For(IEnumerable<double> expected)
    {
        double largest = expected.Max(), range = largest / expected.Min();
        long multiple = 1;
        foreach (double e in expected)
        {
            long denominator = Fractions.Denominator(largest / e, MaxDenominator);
            if (denominator == 0)
                return null;

            multiple *= denominator / Fractions.Gcd(multiple, denominator);
            if (multiple * range > MaxCurvature)
                return null;
        }

        return new QuadraticLattice(multiple * largest);
    }

    /// <summary>c, for a class that expects e.</summary>
    public long Curvature(double e) => (long)Math.Round(Unit / e);

    public double Key(long count, double e)
    {
        double c = Curvature(e), z = Math.Round(e), excess = count - z;
        return excess * (c * excess + (2 * c * z - Math.Round(2 * Unit)));
    }

    /// <summary>What the keys of all classes lack of h X², when the classes hold n values.</summary>
    public double Remainder(long n, IEnumerable<(double Expected, int Count)> classes)
    {
        double excess = n, squares = 0;
        foreach ((double e, int count) in classes)
        {
            double z = Math.Round(e);
            excess -= count * z;
            squares += (double)count * Curvature(e) * (z - e) * (z - e);
        }

        return (Math.Round(2 * Unit) - 2 * Unit) * excess + squares;
    }
}
