using Eksq.Stats.Families;

namespace Eksq.Stats.Estimation;

/// <summary>Pseudo-standardisation: t = (x − x₁) / (xₙ − x₁), of which n − 2 are free. Weibull (1973), equation 43.</summary>
internal sealed class RangeFit(Family family) : FitMethod(family)
{
    public override int Trimmed => 1;

    public override Estimates<V> Estimate<V, T>(ReadOnlySpan<V> sample) => new(sample[0], sample[^1] - sample[0]);
}
