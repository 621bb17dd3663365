using Eksq.Stats.Numerics;

namespace Eksq.Stats.Statistics;

/// <summary>
/// G = 2 Σ v ln(v/e), with 0 ln 0 = 0. Cochran (1952), section 14. Each term has 2(v − e) taken off, which sums
/// to nothing and leaves no term negative.
/// </summary>
internal sealed record LikelihoodRatioG : AdditiveStatistic
{
    public override string Name => "g";

    public override bool HasChiSquareLimit => true;

    public override double Term(long count, in ClassSlot slot) => 2 * Discrete.Deviance(count, slot.Expected);
}
