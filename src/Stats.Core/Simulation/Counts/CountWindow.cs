namespace Eksq.Stats.Simulation.Counts;

/// <summary>The counts Low … High, outside which a count falls with probability below 2⁻³⁶ on each side.</summary>
internal readonly record struct CountWindow(int Low, int High)
{
    private const double LogOdds = 25;

    public int Length => High - Low + 1;

    public static CountWindow ForBinomial(int n, double p)
    {
        p = Math.Clamp(p, 0, 1);
        return Around(n * p, n * p * (1 - p), n);
    }

    public static CountWindow ForPoisson(double mean) => Around(mean, mean, int.MaxValue - 1);

    /// <summary>By Bernstein's inequality, P(v − mean > t) ≤ exp(−t² / (2σ² + 2t/3)).</summary>
    private static CountWindow Around(double mean, double variance, int most)
    {
        double reach = variance == 0 ? 0 : LogOdds / 3 + Math.Sqrt(LogOdds * LogOdds / 9 + 2 * LogOdds * variance);
        return new CountWindow((int)Math.Max(0, Math.Floor(mean - reach)), (int)Math.Min(most, Math.Ceiling(mean + reach)));
    }
}
