using Eksq.Stats.Results;
using Eksq.Stats.Studies;
using MathNet.Numerics.Distributions;
using static Eksq.Stats.Tests.Fixtures;

namespace Eksq.Stats.Tests.Studies;

/// <summary>Studies with a target power and no n.</summary>
public class SizeScoutTests
{
    /// <summary>
    /// A tripwire, not a check of correctness. This study's sizes are bounded by the estimated cost of a cell, and a folder made with
    /// other sizes holds another study.
    /// </summary>
    [Fact]
    public void Sizes_ThatCostsBound_StayAsTheyAre() => Assert.StartsWith(
        "eksq chose 166 values of n, up to 224.",
        Study.Parse("{design: continuous, hypothesis: {family: normal}, alternatives: {family: normal, location: [0.5, 0.6]}, "
            + "limits: [-3, 0], statistics: [pearson, anderson-darling, kolmogorov-smirnov, cramer-von-mises, watson, kuiper], "
            + "rules: eks, alpha: 0.05, target_power: 0.8}").FoundSizes);

    /// <summary>
    /// X² of two classes rejects where |v − np| passes z √(npq), so binomial tails give its power at every n up to five times the answer.
    /// A small p makes long teeth.
    /// </summary>
    [Theory]
    [InlineData(0.5, 0.53, 0.8)]
    [InlineData(0.3, 0.34, 0.9)]
    [InlineData(0.01, 0.02, 0.8)]
    [InlineData(0.05, 0.03, 0.5)]
    [InlineData(0.5, 0.9, 0.95)]
    [InlineData(0.013, 0.0013, 0.8, 0.2)]
    [InlineData(0.04, 0.072, 0.3, 0.2)]
    [InlineData(0.002, 0.012, 0.4, 0.1)]
    public void Sizes_OfABinomialTest_AreThoseOfASearchOfEveryN(double p, double q, double target, double alpha = 0.05)
    {
        SampleSizeRow row = RunStudy(FormattableString.Invariant($"design: multinomial, hypothesis: {{weights: [{p}, {1 - p}]}}, ")
            + FormattableString.Invariant($"alternatives: {{weights: [{q}, {1 - q}]}}, target_power: {target}, ")
            + FormattableString.Invariant($"rules: chi-square, alpha: {alpha}")).SampleSize[0];
        bool Reaches(int n) => Normal.InvCDF(0, 1, 1 - alpha / 2) * Math.Sqrt(n * p * (1 - p)) is var reach
            && Binomial.CDF(q, n, Math.Floor(n * p - reach)) + 1 - Binomial.CDF(q, n, Math.Floor(n * p + reach)) >= target;
        int[] all = [.. Enumerable.Range(1, 5 * (int)row.StableN!.Value)];
        Assert.Equal((all.First(Reaches), all.Last(n => !Reaches(n)) + 1), (row.FirstN, row.StableN));
        Assert.True(row.LastN > row.StableN);
    }

    /// <summary>The one-sided z test needs ((z₀.₀₅ + z₀.₂) / δ)² values. A power's error of 0.003 is 1% of n.</summary>
    [Fact]
    public void Sizes_OfASimulatedCurve_HoldTheKnownOne_AndAreFew()
    {
        var study = Study.Parse("{design: continuous, hypothesis: {family: normal}, alternatives: {family: normal, location: 0.2}, "
            + "statistics: {name: t, formula: mean(x)}, rules: eks, alpha: 0.05, target_power: 0.8, replicates: 16000}");
        SampleSizeRow row = study.Run(TestContext.Current.CancellationToken).SampleSize[0];
        Assert.InRange(Math.Pow((1.644854 + 0.841621) / 0.2, 2), row.FirstNLow!.Value, row.FirstNHigh!.Value);
        Assert.InRange(study.CellCount, 10, 110);
    }

    [Fact]
    public void Sizes_OfATableWithFixedRows_KeepThemWhole()
    {
        var study = Study.Parse("{design: table, hypothesis: {rows: [1, 2], columns: [1, 1], fixed: rows}, alternatives: {odds_ratio: 9}, "
            + "rules: chi-square, alpha: 0.05, target_power: 0.8}");
        Assert.All(Enumerable.Range(0, study.CellCount), cell => Assert.NotNull(study.PlanCell(cell, out _)));
        Assert.Equal(0, study.Run(TestContext.Current.CancellationToken).SampleSize[0].FirstN % 3);
    }

    /// <summary>Rows with no common factor are whole at the multiples of their sum, the first of which is more than enough.</summary>
    [Theory]
    [InlineData(399, 401)]
    [InlineData(1249, 1251)]
    public void Sizes_OfRowsThatAreSeldomWhole_StartAtTheirSum(int first, int second) => Assert.Equal(
        first + second,
        RunStudy($"design: table, hypothesis: {{rows: [{first}, {second}]}}, alternatives: {{proportions: [0.2, 0.5]}}, "
            + "rules: chi-square, alpha: 0.05, target_power: 0.8").SampleSize[0].FirstN);

    [Theory]
    [InlineData("statistics: counts")]
    [InlineData("rules: unconditional")]
    public void Sizes_OfAStudyWithoutAPower_AreRefused(string keys) => Assert.Contains(
        "n is missing, and no test has a power",
        Assert.Throws<StudyException>(() => Study.Parse(
            $"{{design: multinomial, hypothesis: {{classes: 3}}, alternatives: {{effect: 0.3}}, target_power: 0.8, {keys}}}")).Message);

    [Fact]
    public void Sizes_WithAnotherSeedAndMoreReplicates_AreTheSame()
    {
        const string Keys = "design: continuous, hypothesis: {family: normal}, alternatives: {family: cauchy}, target_power: 0.8, "
            + "statistics: anderson-darling";
        Assert.True(Study.Parse($"{{{Keys}, replicates: 1e6}}").Extends(Study.Parse($"{{{Keys}}}")));
        Assert.Equal(Study.Parse($"{{{Keys}}}").FoundSizes, Study.Parse($"{{{Keys}, seed: 9}}").FoundSizes);
    }
}
