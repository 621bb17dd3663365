using System.Text.Json;
using Eksq.Submitter.Reproduce;

namespace Eksq.Submitter.Tests.Reproduce;

public class ReproduceTests
{
    private static readonly Lazy<ComparedTable[]> Tables = new(() => [.. Paper.All().SelectMany(paper => paper.Reproduce(default))]);

    private static IEnumerable<Comparison> Comparisons => Tables.Value.SelectMany(table => table.Comparisons);

    [Fact]
    public void Differences_InEveryPaper_HaveAReason() =>
        Assert.Empty(Comparisons.Where(one => one.Reason == Comparison.Unexplained).Select(one => one.ToString()));

    [Fact]
    public void StatedReasons_InEveryPaper_BelongToFiguresThatDiffer() =>
        Assert.DoesNotContain(Comparisons, one => one.Figure.Reason is not null && one.Verdict != Comparison.Differ);

    [Theory] // The right values were computed independently with SciPy and NumPy.
    [InlineData("weibull", "Section 3.4", "r=2", "location=3", 98.46, 0.005)]
    [InlineData("weibull", "Section 3.3 (levels)", "level=5", "n=20,r=20", 3.861, 0.0005)]
    [InlineData("weibull", "Table III (2/10)", "x=0", "equal", 24.609, 0.0005)]
    [InlineData("weibull", "Table III (3/9)", "x=4.667", "equal", 11.523, 0.0005)]
    [InlineData("weibull", "Table VI", "K=0", "exponential,r=8", 99.96, 0.013)] // Rounding, and four standard errors.
    [InlineData("cochran", "Table 1", "next table", "value", 0.04419, 0.000005)]
    [InlineData("cochran", "Table 1", "Fisher's P", "value", 0.31061, 0.000005)]
    [InlineData("wilson-hilferty", "Table 1", "n=30,P=0.80", "(1)", 23.390, 0.0005)]
    [InlineData("wilson-hilferty", "Table 1", "n=30,P=0.80", "(4)", 23.348, 0.0005)]
    [InlineData("wilson-hilferty", "Table 1", "n=3,P=0.01", "(1)", 10.408, 0.0005)]
    [InlineData("wilson-hilferty", "Moments", "n=30", "β", 0.0026, 0.00005)]
    [InlineData("wilson-hilferty", "Moments", "n=30", "β₂", 2.984, 0.0005)]
    [InlineData("canal", "Table 1", "n=1000", "peizer-pratt", 1.4e-8, 0.05e-8)]
    public void KnownErratum_Recomputed_Differs(string paper, string table, string row, string column, double right, double rounding)
    {
        Comparison comparison = Tables.Value.Single(one => (one.Paper.Name, one.Table.Name) == (paper, table))
            .Comparisons.Single(one => (one.Figure.Row, one.Figure.Column) == (row, column));
        Assert.Equal(right, comparison.Recomputed.Value, rounding);
        Assert.Equal(Comparison.Differ, comparison.Verdict);
    }

    [Theory]
    [InlineData("10.827", 10.8276, 0, Comparison.Agree)] // Rounded down.
    [InlineData("31", 32, 0, Comparison.Differ)]
    [InlineData("1.0e-05", 1.09e-5, 0, Comparison.Agree)]
    [InlineData("1.0e-05", 1.11e-5, 0, Comparison.Differ)]
    [InlineData("35.5", 34.3, 0.6, Comparison.Agree)]
    [InlineData("35.5", 34.1, 0.6, Comparison.Differ)]
    [InlineData("17.???", 17.62, 0, Comparison.Illegible)]
    public void Verdict_OnAFigure_AllowsForRoundingAndSampling(string printed, double value, double se, string verdict) =>
        Assert.Equal(
            verdict, new Comparison(new Figure("", "", "", new Dictionary<string, double>(), printed, null), new(value, se)).Verdict);

    [Fact]
    public void Printer_AtAnyWidth_ShowsEveryFigureAndListsEveryDifference()
    {
        foreach (int width in new[] { 80, 200 })
        {
            var output = new StringWriter();
            new ComparisonPrinter(output, width).Write(Tables.Value);
            string[] lines = output.ToString().Split(Environment.NewLine);
            string[] words = [.. lines.Where(line => line.StartsWith("  ", StringComparison.Ordinal)).SelectMany(line => line.Split(' '))];
            Assert.Equal(Comparisons.Count(one => one.Verdict == Comparison.Agree), words.Count(word => word == Comparison.Agree));
            Assert.Equal(
                Comparisons.Count(one => one.Verdict == Comparison.Differ),
                lines.Count(line => line.Contains(": printed ", StringComparison.Ordinal)));
            Assert.All(lines, line => Assert.InRange(line.Length, 0, width));
        }
    }

    [Fact]
    public async Task Command_ForOnePaperAsJson_GivesARowAFigure()
    {
        using var scratch = new Scratch();
        using var rows = JsonDocument.Parse((await scratch.RunAsync("reproduce", "Canal-2005", "--format", "json")).Succeeded());
        Assert.Equal(31 * 7 - 1, rows.RootElement.GetArrayLength()); // Peizer–Pratt has no entry for 1 df.
        Assert.Equal(9.2e-3, rows.RootElement[0].GetProperty("printed").GetDouble());
        Assert.Equal("agree", rows.RootElement[0].GetProperty("verdict").GetString());
    }

    [Fact]
    public async Task Command_ForAnUnknownPaper_NamesTheKnownOnes()
    {
        using var scratch = new Scratch();
        (await scratch.RunAsync("reproduce", "pearson")).Refused("'pearson'", "weibull, cochran");
    }
}
