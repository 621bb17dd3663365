namespace Eksq.Stats.Exact;

/// <summary>Recovers whole numbers and fractions from the doubles that stand for them.</summary>
internal static class Fractions
{
    /// <summary>The rounding that a few operations on a user's weights leave, with room to spare.</summary>
    private const double Rounding = 4e-15;

    /// <summary>The greatest common divisor of a ≥ 0 and b.</summary>
    public static long Gcd(long a, long b)
    {
        if (a == 1 || a == b)
            return a;
        for (b = Math.Abs(b); a != 0;)
            (a, b) = (b % a, a);
        return b;
    }

    /// <summary>The whole number that x equals but for rounding, or else x.</summary>
    public static double Snap(double x) => Math.Abs(x - Math.Round(x)) <= Rounding * x ? Math.Round(x) : x;

    /// <summary>The denominator of the first convergent of x ≥ 0 that equals x but for rounding; 0 if it is over the limit.</summary>
    public static long Denominator(double x, long limit)
    {
        double previous = 0, denominator = 1, rest = x;
        while (denominator <= limit)
        {
            double product = x * denominator;
            if (Math.Abs(product - Math.Round(product)) <= Rounding * product)
                return (long)denominator;

            rest = 1 / (rest - Math.Floor(rest));
            (previous, denominator) = (denominator, Math.Floor(rest) * denominator + previous);
        }

        return 0;
    }
}
