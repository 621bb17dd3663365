using System.Runtime.Intrinsics;
using Eksq.Stats.Laws;
using Eksq.Stats.Results;

namespace Eksq.Stats.Measures;

/// <summary>
/// Weibull's decision power: the largest P₁(A) − P₀(A) over the sets A on which one decides for the alternative. These are
/// the two sides of every cut or, for a law of outcomes, all sets. A sample that refutes the hypothesis always decides for the
/// alternative.
/// </summary>
/// <param name="Power">The decision power.</param>
/// <param name="Cut">The least value on the upper side of the best cut.</param>
/// <param name="Above">Whether the upper side decides for the alternative.</param>
internal readonly record struct DecisionPower(Estimated Power, double? Cut, bool Above)
{
    /// <summary>Sums of probabilities carry this much rounding; a smaller advantage is none.</summary>
    private const double Rounding = 1e-13;

    /// <remarks>
    /// The maximum over tallies is biased upward, so a set is chosen on each half of the replicates and scored on the
    /// other. That errs downward by what the chosen set misses. The truth lies between the two on average, so the
    /// interval is widened by their gap, and the standard error in step.
    /// </remarks>
    public static DecisionPower Of(Law hypothesis, Law alternative, bool ordered)
    {
        if (hypothesis == alternative)
            return default;

        var pair = new PairedLaws(hypothesis, alternative);
        Choice[] choices = ordered ? pair.WalkCuts(default(CutSearch)).Choices() : pair.Walk(default(SetSearch)).Choices();
        (Choice best, double refuted) = (choices[0], alternative.Refuted);
        double? cut = ordered && best.Gain == 0 && refuted > 0 ? double.PositiveInfinity
            : double.IsNaN(best.Cut) ? null
            : pair.LeastValue(best.Cut);
        if (hypothesis.IsExact && alternative.IsExact)
            return new DecisionPower(Proportion.Estimate(best.Gain + refuted, 0), cut, best.Above);

        double value = 0, variance = 0, cautious = 0;
        for (int half = 0; half < 2; half++)
        {
            Choice choice = choices[2 - half];
            (Law, double, int)[] sides = [(alternative, choice.Truly + refuted, 1), (hypothesis, choice.Under, -1)];
            foreach ((Law law, double share, int sign) in sides)
            {
                // A sum of shares can miss 0 or 1 by rounding, which would show as an error.
                double p = Math.Abs(share) < Rounding ? 0 : share > 1 - Rounding ? 1 : share;
                long m = law.IsExact ? 0 : Math.Max(1, (law.Replicates + 1 - half) / 2);
                value += sign * p / 2;
                variance += Proportion.Variance(p, m) / 4;
                cautious += Proportion.Variance((p * m + 1) / (m + 2), m) / 4; // Does not vanish at 0 and 1.
            }
        }

        value = Math.Clamp(value, 0, 1);
        double gap = best.Gain + refuted - value is > Rounding and var missed ? missed : 0;
        double reach = Proportion.Z95 * Math.Sqrt(cautious) + gap;
        var power =
            new Estimated(value, Math.Sqrt(variance) + gap / Proportion.Z95, Math.Max(0, value - reach), Math.Min(1, value + reach));
        return new DecisionPower(power, cut, best.Above);
    }

    /// <summary>Exchanges the even and the odd half.</summary>
    [MethodImpl(Inline)]
    private static Vector256<double> OtherHalf(Vector256<double> shares) => Vector256.Shuffle(shares, Vector256.Create(0, 2, 1, 3));

    /// <summary>The best set on all the replicates, or on one half.</summary>
    /// <param name="Gain">P₁ − P₀ there.</param>
    /// <param name="Cut">The position at which its upper side starts.</param>
    /// <param name="Above">Whether it is that side.</param>
    /// <param name="Under">P₀ of the set on the other half.</param>
    /// <param name="Truly">P₁ of the set on the other half.</param>
    private readonly record struct Choice(double Gain, double Cut, bool Above, double Under, double Truly);

    /// <summary>Follows P₁(T ≥ c) − P₀(T ≥ c) as c falls. Its peak is the best upper side, and its trough the best lower one.</summary>
    private struct CutSearch : IPairVisitor
    {
        private Vector256<double> under, truly;
        private Extreme peak, trough;

        [MethodImpl(Inline)]
        public void Add(double position, Vector256<double> hypothesis, Vector256<double> alternative)
        {
            under += hypothesis;
            truly += alternative;
            Vector256<double> at = Vector256.Create(position), otherUnder = OtherHalf(under), otherTruly = OtherHalf(truly);
            peak.Offer(truly - under, at, otherUnder, otherTruly);
            trough.Offer(under - truly, at, otherUnder, otherTruly);
        }

        public readonly Choice[] Choices() => [At(0, 0), At(1, 2), At(2, 1)];

        private readonly Choice At(int part, int other)
        {
            // With no trough, all the values lie below the cut. That gains only where T is less often undefined under the alternative.
            double above = peak.Height[part], below = truly[part] - under[part] + trough.Height[part];
            return below > Math.Max(above, Rounding) + Rounding
                ? new(below, trough.Height[part] > 0 ? trough.Position[part] : double.NaN, false,
                    under[other] - trough.Under[part], truly[other] - trough.Truly[part])
                : above > Rounding ? new(above, peak.Position[part], true, peak.Under[part], peak.Truly[part])
                : new(0, double.NaN, true, 0, 0);
        }
    }

    /// <summary>
    /// The greatest height so far in each element, where it was first reached, and the other half's tails there. Heights that differ
    /// only by rounding are one, so the order of summing never chooses among tied cuts.
    /// </summary>
    private struct Extreme
    {
        public Vector256<double> Height, Position, Under, Truly;

        [MethodImpl(Inline)]
        public void Offer(Vector256<double> height, Vector256<double> position, Vector256<double> under, Vector256<double> truly)
        {
            Vector256<double> isHigher = Vector256.GreaterThan(height, Height + Vector256.Create(Rounding));
            Height = Vector256.ConditionalSelect(isHigher, height, Height);
            Position = Vector256.ConditionalSelect(isHigher, position, Position);
            Under = Vector256.ConditionalSelect(isHigher, under, Under);
            Truly = Vector256.ConditionalSelect(isHigher, truly, Truly);
        }
    }

    /// <summary>Takes every outcome that is likelier under the alternative.</summary>
    private struct SetSearch : IPairVisitor
    {
        private Vector256<double> gain, under, truly;

        public void Add(double position, Vector256<double> hypothesis, Vector256<double> alternative)
        {
            Vector256<double> isTaken = Vector256.GreaterThan(alternative, hypothesis);
            gain += isTaken & (alternative - hypothesis);
            under += isTaken & OtherHalf(hypothesis);
            truly += isTaken & OtherHalf(alternative);
        }

        public readonly Choice[] Choices() => [At(0), At(1), At(2)];

        private readonly Choice At(int part) => new(gain[part] > Rounding ? gain[part] : 0, double.NaN, true, under[part], truly[part]);
    }
}
