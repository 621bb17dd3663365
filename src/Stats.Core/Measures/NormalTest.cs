using Eksq.Stats.Laws;
using Eksq.Stats.Numerics;

namespace Eksq.Stats.Measures;

/// <summary>
/// Haldane's normal approximation (Cochran 1952, section 7), where no formula gives T's moments and they are taken from its law.
/// </summary>
internal sealed class NormalTest(SidedLaw hypothesis, Moments moments, double alpha) : ReferredTest(hypothesis)
{
    private readonly (double Cut, double Se)[] cuts = [.. hypothesis.Ends.Select(end => Cut(end, moments, alpha / hypothesis.Ends.Length))];

    public override IReadOnlyList<double?> CriticalValues => [.. cuts.Select((cut, i) => (double?)Hypothesis.Ends[i].Sign * cut.Cut)];

    protected override Region[] Regions(double t) => [.. cuts.Select(cut => new Region(cut.Cut + t * cut.Se))];

    /// <summary>μ + zσ, and its standard error from the influence function d + z(d² − σ²)/2σ of a deviation d.</summary>
    private static (double Cut, double Se) Cut(OrientedLaw end, Moments moments, double level)
    {
        double z = Normal.UpperQuantile(level), sd = Math.Sqrt(moments.Variance), cut = end.Sign * moments.Mean + z * sd;
        if (end.Law.IsExact || sd == 0)
            return (cut, 0);

        double variance = end.Law.Values.Zip(end.Law.Probabilities, (value, p) =>
        {
            double d = end.Sign * (value - moments.Mean), influence = d + z * (d * d - moments.Variance) / (2 * sd);
            return p * influence * influence;
        }).Sum();
        return (cut, Math.Sqrt(variance / end.Law.Replicates));
    }
}
