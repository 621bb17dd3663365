namespace Eksq.Stats.Numerics;

/// <summary>Quantiles of a positive variable whose logarithm has a log-concave density, such as gamma or |t|.</summary>
internal static class TailInverse
{
    /// <summary>
    /// Solves ln T(x) = <paramref name="logTarget"/> by Halley's method in ln x. There ln T is concave, so Newton's step,
    /// taken where Halley's correction is large, converges from any start.
    /// </summary>
    /// <param name="start">A first guess.</param>
    /// <param name="logTarget">The logarithm of the tail wanted.</param>
    /// <param name="tail">ln T at x, its derivative in ln x, and that of ln(x f(x)) for the density f.</param>
    public static double Solve(double start, double logTarget, Func<double, (double Log, double Slope, double Bend)> tail)
    {
        double x = start;
        for (int i = 0; i < 200; i++)
        {
            (double log, double slope, double bend) = tail(x);
            double newton = (logTarget - log) / slope, correction = newton * (bend - slope) / 2;
            double step = Math.Abs(correction) < 0.5 ? newton / (1 + correction) : newton;
            if (!double.IsFinite(step))
                break; // The distribution is narrower than the spacing of doubles.
            x *= Math.Exp(Math.Clamp(step, -40, 40));

            // The error cubes at each step, so after one this small it is below roundoff.
            if (Math.Abs(step) < 1e-15 || (Math.Abs(step) < 1e-6 && Math.Abs(correction) < 1e-6))
                break;
        }

        return x;
    }
}
