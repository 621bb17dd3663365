using Eksq.Stats.Results;

namespace Eksq.Stats.Measures;

/// <summary>Reads the chi-square table halfway between T and its next lower attainable value. Cochran (1952), section 8.</summary>
internal sealed class ContinuityTest : Test
{
    private readonly SidedLaw hypothesis;
    private readonly Region region;

    public ContinuityTest(SidedLaw hypothesis, double tabled)
    {
        this.hypothesis = hypothesis;
        double[] values = hypothesis.Ends[0].Values;

        // Only the first value beyond the quantile can be pulled back below it.
        int first = hypothesis.Ends[0].FirstBeyond(tabled);
        bool spared = first > 0 && first < values.Length && (values[first - 1] + values[first]) / 2 <= tabled;
        region = new Region(spared ? values[first++] : tabled);
        CriticalValues = [first < values.Length ? values[first] : null];
    }

    public override IReadOnlyList<double?> CriticalValues { get; }

    public override Estimated Rejection(SidedLaw law) => Proportion.Estimate(law.Probability([region], hypothesis), law.Law.Replicates);
}
