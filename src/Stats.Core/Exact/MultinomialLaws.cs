using Eksq.Stats.Designs;
using Eksq.Stats.Laws;
using Eksq.Stats.Numerics;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Exact;

/// <summary>Exact laws of the statistics of multinomial counts.</summary>
internal static class MultinomialLaws
{
    /// <summary>A method for n values that fall in classes with chances q and are scored against p; null where there is none.</summary>
    public static ExactMethod? Plan(long n, double[] p, double[] q, Probe probe)
    {
        double outcomes = Math.Exp(Gamma.LogFactorial(n + p.Length - 1) - Gamma.LogFactorial(n) - Gamma.LogFactorial(p.Length - 1));
        double[] expected = [.. p.Select(chance => n * chance)];
        Func<long[], double>? score = probe.Statistic switch
        {
            AdditiveStatistic additive => counts => additive.Of(counts, expected),
            FavoursAlternative favours => counts => favours.LogRatio.Of(counts, expected) > 0 ? 1 : 0,
            Runs => counts => Runs.Of(counts, expected),
            _ => null,
        };
        return score is null || outcomes * p.Length > 5e6 ? null : new ExactMethod(100 * outcomes * p.Length, _ =>
        {
            List<(double Value, double Probability)> atoms = [];
            long[] counts = new long[p.Length];
            void Fill(int i, long left, double log)
            {
                if (i == p.Length)
                    atoms.Add((score(counts), Math.Exp(log)));
                for (long v = i == p.Length - 1 ? left : 0; i < p.Length && v <= left; v++)
                    Fill(i + 1, left - (counts[i] = v), log + Discrete.LogPoisson(v, n * q[i]));
            }

            Fill(0, n, -Discrete.LogPoisson(n, n));
            return Law.FromAtoms(atoms.Where(a => !double.IsNaN(a.Value)), atoms.Where(a => double.IsNaN(a.Value)).Sum(a => a.Probability));
        });
    }
}
