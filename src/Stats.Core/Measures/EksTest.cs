using Eksq.Stats.Results;

namespace Eksq.Stats.Measures;

/// <summary>Weibull's Eks-square test, which refers T to its own law, and Tocher's randomised form of it.</summary>
/// <param name="hypothesis">The law under the hypothesis.</param>
/// <param name="alpha">The level, shared equally between the ends.</param>
/// <param name="randomized">Whether the next lower value rejects with the chance that makes the size α.</param>
/// <param name="continuous">Whether T is continuous, so that its critical value lies inside a bin.</param>
internal sealed class EksTest(SidedLaw hypothesis, double alpha, bool randomized, bool continuous) : ReferredTest(hypothesis)
{
    /// <summary>√ of the 95% point of ½χ²₁ + ½χ²₂: the joint error when a tail sits right at α and the cut may jump.</summary>
    private const double JumpRadius = 2.27;

    /// <summary>A bin is crowded with this share of the level and these hits more; a smooth law gives it a few thousandths.</summary>
    private const double Crowded = 0.05, CrowdedHits = 10;

    public override IReadOnlyList<double?> CriticalValues => [.. Hypothesis.Ends.Select(end => end.Sign * CriticalValue(end))];

    protected override double Radius => MeetsLevel ? Proportion.Z95 : JumpRadius;

    private bool MeetsLevel => randomized || continuous;

    private double Level => alpha / Hypothesis.Ends.Length;

    public override Estimated Rejection(SidedLaw law)
    {
        // A size that is α by construction is uncertain only through the cut, which has one binomial error.
        if (MeetsLevel && law.Law == Hypothesis.Law)
            return Proportion.Estimate(law.Probability(Regions(0), Hypothesis), law.Law.Replicates);

        Estimated estimate = base.Rejection(law);
        if (!Hypothesis.IsBlurred)
            return estimate;
        if (MeetsLevel)
            return !continuous ? estimate : AllowingForCrowdedBins(estimate, law);

        // The true critical value may lie inside the first bin that was not taken.
        Region[] filled = [.. Hypothesis.Ends.Select(end => end.AtLevel(Level, fill: true))];
        return estimate with { High = Math.Min(1, estimate.High + law.Probability(filled, Hypothesis) - estimate.Value) };
    }

    protected override Region[] Regions(double t)
    {
        // One replicate is added at the rim, since a count with a small mean is skew.
        long replicates = Hypothesis.Law.Replicates;
        double shift = t == 0 ? 0 : t * (Math.Sqrt(Proportion.Variance(Level, replicates)) + 1 / (Radius * replicates));
        return [.. Hypothesis.Ends.Select(end => end.AtLevel(Level + shift, MeetsLevel)).Select(KeepWholeAtoms)];
    }

    /// <summary>
    /// The bin at the cut is shared out alike in every population, which is right where the densities are smooth. Where T piles
    /// up in it, as the skewness of a very skew population does at its bound, an alternative's share may be anything.
    /// </summary>
    private Estimated AllowingForCrowdedBins(Estimated estimate, SidedLaw law)
    {
        double low = estimate.Low, high = estimate.High;
        foreach ((int i, Region region) in Regions(0).Index().Where(end => double.IsFinite(end.Item.Edge)))
        {
            double InBin(SidedLaw each) => each.Ends[i].Probability(region with { ShareAtEdge = 1 }, Hypothesis.Ends[i])
                - each.Ends[i].Probability(region with { ShareAtEdge = 0 }, Hypothesis.Ends[i]);

            if (InBin(Hypothesis) > Crowded * Level + CrowdedHits / Hypothesis.Law.Replicates)
                (low, high) = (low - region.ShareAtEdge * InBin(law), high + (1 - region.ShareAtEdge) * InBin(law));
        }

        return estimate with { Low = Math.Max(0, low), High = Math.Min(1, high) };
    }

    /// <summary>Even a continuous statistic can be infinite with some probability, and only a randomised rule may split that.</summary>
    private Region KeepWholeAtoms(Region region) => randomized || double.IsFinite(region.Edge) ? region : new Region(region.Edge);

    private double? CriticalValue(OrientedLaw end)
    {
        int index = end.CriticalIndex(Level);
        Region region = end.AtLevel(Level, continuous);
        if (end.Bins is not { } bins || !double.IsFinite(region.Edge))
            return index < end.Values.Length ? end.Values[index] : null;

        (double from, double to) = end.Span(region.Edge, bins);
        return to - region.ShareAtEdge * (to - from);
    }
}
