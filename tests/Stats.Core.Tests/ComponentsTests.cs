namespace Eksq.Stats.Tests;

public class ComponentsTests
{
    /// <summary>A few dozen roundings of numbers below 100.</summary>
    private const double Tolerance = 1e-11;

    private static readonly long[] Peas = [315, 108, 101, 32];
    private static readonly double[] Ratio = [9, 3, 3, 1];
    private static readonly long[][] Table = [[12, 5, 9, 3], [7, 14, 6, 8], [2, 4, 11, 10]];

    [Fact]
    public void Contrasts_OfMendelsPeas_AreTheTwoSegregationsAndLinkage()
    {
        // Fisher's formulas for a 9:3:3:1 ratio: (a + b − 3c − 3d)²/3n, (a − 3b + c − 3d)²/3n and (a − 3b − 3c + 9d)²/9n.
        double[] values =
            [.. new double[][] { [1, 1, 0, 0], [1, 0, 1, 0], [1, -3, -3, 9] }.Select(l => Components.Contrast(Peas, Ratio, l).Value)];
        Assert.Equal(24 * 24 / 1668.0, values[0], Tolerance);
        Assert.Equal(4 * 4 / 1668.0, values[1], Tolerance);
        Assert.Equal(24 * 24 / 5004.0, values[2], Tolerance);
        Assert.Equal(Pearson(Peas, Ratio), values.Sum(), Tolerance);
    }

    [Fact]
    public void Subdivisions_OfRandomCounts_SumToPearsonsStatistic()
    {
        var random = new Random(5);
        for (int k = 2; k < 40; k++)
        {
            long[] counts = [.. Enumerable.Range(0, k).Select(_ => random.NextInt64(1, 9))];
            double[] weights = [.. counts.Select(_ => 0.5 + random.NextDouble())];
            foreach (var parts in new[]
            {
                Components.LancasterIrwin(counts, weights),
                Components.Regression(counts, weights),
                Components.Regression(counts, weights, [.. counts.Select((_, i) => 1e6 + i * i)], degree: 100),
            })
            {
                Assert.Equal(Pearson(counts, weights), parts.Sum(part => part.Value), Tolerance);
                Assert.Equal(k - 1, parts.Sum(part => part.Df));
            }
        }
    }

    [Fact]
    public void LancasterIrwin_EachPart_IsTheContrastWithEarlierClasses()
    {
        Component third = Components.LancasterIrwin(Peas, Ratio)[1];
        Assert.Equal("class 3 vs classes 1-2", third.Name);
        Assert.Equal(Components.Contrast(Peas, Ratio, [1, 1, -4, 0]).Value, third.Value, Tolerance);
    }

    [Fact]
    public void Regression_OnEqualClasses_UsesTheTabledOrthogonalPolynomials()
    {
        // For five points they are −2, −1, 0, 1, 2 and 2, −1, −2, −1, 2, with sums of squares 10 and 14. Each class expects 10.
        var parts = Components.Regression([4, 9, 10, 15, 12], [1, 1, 1, 1, 1]);
        Assert.Equal(["linear", "quadratic", "remainder"], parts.Select(part => part.Name));
        Assert.Equal(22 * 22 / 100.0, parts[0].Value, Tolerance);
        Assert.Equal(12 * 12 / 140.0, parts[1].Value, Tolerance);
        Assert.Equal(Math.Exp(-parts[2].Value / 2), parts[2].P, Tolerance);
    }

    [Fact]
    public void TableLancasterIrwin_EachPart_MatchesKimballsFormula()
    {
        // Kimball (1954), for the cells a, b, c, d of the amalgamated table. Here row 3 against rows 1-2, column 2 against 1.
        const double A = 19, B = 19, C = 2, D = 4, Above = 64, Row = 27, Left = 21, Column = 23, N = 91;
        double top = Row * (Column * A - Left * B) - Above * (Column * C - Left * D);
        var parts = TableComponents.LancasterIrwin(Table);
        Assert.Equal("row 3 vs rows 1-2, column 2 vs column 1", parts[3].Name);
        Assert.Equal(N * top * top / (Above * Row * (Above + Row) * Left * Column * (Left + Column)), parts[3].Value, Tolerance);
    }

    [Fact]
    public void TableSubdivisions_InAll_SumToPearsonsStatistic()
    {
        double[] weights = [.. Table.SelectMany(row => row.Select((_, j) => (double)row.Sum() * Table.Sum(other => other[j])))];
        foreach (var parts in new[] { TableComponents.LancasterIrwin(Table), TableComponents.Regression(Table) })
        {
            Assert.Equal(Pearson([.. Table.SelectMany(row => row)], weights), parts.Sum(part => part.Value), Tolerance);
            Assert.Equal(6, parts.Sum(part => part.Df));
        }
    }

    [Fact]
    public void TableRegression_LinearPart_IsNTimesTheSquaredCorrelation()
    {
        double[] scores = [0, 1, 3, 7];
        var pairs = Table.SelectMany(
            (row, i) => row.SelectMany((count, j) => Enumerable.Repeat((I: i + 0.0, J: scores[j]), (int)count))).ToList();
        double r = MathNet.Numerics.Statistics.Correlation.Pearson(pairs.Select(pair => pair.I), pairs.Select(pair => pair.J));
        Assert.Equal(pairs.Count * r * r, TableComponents.Regression(Table, columnScores: scores)[0].Value, Tolerance);
    }

    [Fact]
    public void Arguments_ThatMakeNoSubdivision_AreRefused()
    {
        Assert.Throws<ArgumentException>("coefficients", () => Components.Contrast(Peas, Ratio, [2, 2, 2, 2]));
        Assert.Throws<ArgumentOutOfRangeException>("weights", () => Components.LancasterIrwin(Peas, [1, 1, 1, 0]));
        Assert.Throws<ArgumentException>(() => Components.Regression(Peas, [1, 1]));
        Assert.Throws<ArgumentException>("table", () => TableComponents.LancasterIrwin([[1, 0], [2, 0]]));
        Assert.Throws<ArgumentException>("table", () => TableComponents.Regression([[1, 2], [2]]));
    }

    private static double Pearson(long[] counts, double[] weights) =>
        counts.Zip(weights, (v, w) => v * v / (counts.Sum() * w / weights.Sum())).Sum() - counts.Sum();
}
