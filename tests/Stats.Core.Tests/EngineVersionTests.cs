using Eksq.Stats.Studies;

namespace Eksq.Stats.Tests;

/// <summary>
/// A tripwire, not a check of correctness: the numbers that seed 1 gives in this engine. Stored tallies are merged with new
/// ones, so a change that moves any of them must raise <see cref="Versions.Engine"/>, and record the new numbers here.
/// </summary>
public class EngineVersionTests
{
    private const int RecordedEngine = 1, Replicates = 4000;

    private const string Counts = "design: multinomial, ", Sample = "design: continuous, n: 12, classes: 6, ";

    [Theory]
    [InlineData(Counts + "n: 20, hypothesis: {weights: [1, 2, 3, 4]}", 2043)]
    [InlineData(Counts + "n: 6000, hypothesis: {classes: 150}", 2050)]
    [InlineData(Counts + "n: 1e9, hypothesis: {classes: 3}", 2038)]
    [InlineData(Counts + "n: 40, hypothesis: {classes: 400}", 2346)]
    [InlineData(Sample + "hypothesis: {family: normal}, estimate: blue", 2475)]
    [InlineData(Sample + "hypothesis: {family: weibull, shape: 2}, estimate: mle, fit: [scale, shape]", 2355)]
    [InlineData(Sample + "hypothesis: {family: gamma, shape: 2}, estimate: moments, fit: [scale, shape]", 2447)]
    [InlineData("design: table, hypothesis: {rows: [12, 18], columns: [10, 10, 10], fixed: both}", 1791)]
    [InlineData("design: table, hypothesis: {rows: [120, 180], columns: [100, 200], fixed: rows}", 1974)]
    [InlineData("design: groups, hypothesis: {family: poisson, groups: 8, mean: 3}, estimate: mle", 2048)]
    public void Rejections_SeedOne_AreThoseRecordedForThisEngine(string keys, int rejections)
    {
        Study study = Study.Parse($"{{{keys}, method: monte-carlo, rules: chi-square, alpha: 0.5, replicates: {Replicates}}}");
        double size = Assert.Single(study.Run(TestContext.Current.CancellationToken).Size).Size.Value;
        Assert.Equal((RecordedEngine, rejections), (Versions.Engine, (int)Math.Round(size * Replicates)));
    }
}
