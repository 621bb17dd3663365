using Eksq.Stats.Tests.Reference;
using MathNet.Numerics;

namespace Eksq.Stats.Tests;

public class ChiSquareTests
{
    /// <summary>The relative error that the documentation promises.</summary>
    private const double Promised = 1e-12;

    private static readonly IReadOnlyList<ReferenceRow> Rows = ReferenceTable.Read("chi_square");

    private readonly WorstError error = new();

    [Theory]
    [InlineData("lower")]
    [InlineData("upper")]
    [InlineData("log_lower")]
    [InlineData("log_upper")]
    [InlineData("density")]
    public void Function_FromTinyToHugeDf_MatchesMpmath(string column)
    {
        Func<double, double, double> function = column switch
        {
            "lower" => ChiSquare.Cdf,
            "upper" => ChiSquare.Survival,
            "log_lower" => ChiSquare.LogCdf,
            "log_upper" => ChiSquare.LogSurvival,
            _ => ChiSquare.Density,
        };
        foreach (ReferenceRow row in Rows)
            error.Relative(row[column], function(row["x"], row["df"]), row);
        error.AssertBelow(Promised);
    }

    [Fact]
    public void Quantiles_OfTheSmallerTail_ReturnThePoint()
    {
        foreach (ReferenceRow row in Rows.Where(row => Math.Min(row["lower"], row["upper"]) > 1e-300))
        {
            double df = row["df"];
            error.Relative(
                row["x"], row["lower"] < 0.5 ? ChiSquare.Quantile(row["lower"], df) : ChiSquare.UpperQuantile(row["upper"], df), row);
        }

        error.AssertBelow(Promised);
    }

    [Fact]
    public void Quantiles_AtRandom_BracketTheirProbability()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            double df = Math.Pow(10, 13 * random.NextDouble() - 3), p = Math.Exp(-690 * Math.Pow(random.NextDouble(), 6)) * 0.9;
            double low = ChiSquare.Quantile(p, df), high = ChiSquare.UpperQuantile(p, df), slack = Promised * Math.Max(1, 1 / df);
            if (low > 1e-300)
                Assert.InRange(p, ChiSquare.Cdf(low * (1 - slack), df), ChiSquare.Cdf(low * (1 + slack), df));
            if (high > 1e-300)
                Assert.InRange(p, ChiSquare.Survival(high * (1 + slack), df), ChiSquare.Survival(high * (1 - slack), df));
        }
    }

    [Fact]
    public void Values_ThatOtherLibrariesMiss_AreRightToTheLastPrintedDigit()
    {
        Assert.Equal(2.509304e-19, ChiSquare.Survival(100, 6), 0.5e-25);
        Assert.Equal(31891.59, ChiSquare.Quantile(0.999, 31115), 0.005);
    }

    [Fact]
    public void Survival_AtWholeDf_EqualsTheFiniteSeries()
    {
        // A&S 26.4.4 for odd and 26.4.5 for even degrees of freedom.
        foreach (double x in new[] { 0.2, 3, 17, 60, 90, 400 })
        {
            for (int df = 1; df <= 120; df++)
            {
                bool odd = df % 2 == 1;
                double sum = odd ? SpecialFunctions.Erfc(Math.Sqrt(x / 2)) : 0;
                double term = Math.Exp(-x / 2) * (odd ? Math.Sqrt(2 * x / Math.PI) : 1);
                for (int k = odd ? 3 : 2; k <= df; term *= x / k, k += 2)
                    sum += term;
                error.Relative(sum, ChiSquare.Survival(x, df), (x, df));
            }
        }

        error.AssertBelow(Promised);
    }

    [Fact]
    public void Survival_TwoDfFurther_FollowsTheRecurrence()
    {
        // A&S 26.4.8, whose last term is twice the density on ν + 2 degrees of freedom. The steps cross every change of method.
        var random = new Random(2);
        for (int i = 0; i < 5000; i++)
        {
            double df = Math.Round(100 * random.NextDouble() * 64 + 1) / 64, x = (df + 2) * 2.5 * random.NextDouble();
            error.Relative(ChiSquare.Survival(x, df) + 2 * ChiSquare.Density(x, df + 2), ChiSquare.Survival(x, df + 2), (x, df));
        }

        error.AssertBelow(Promised);
    }

    [Fact]
    public void LogSurvival_FarBeyondUnderflow_FollowsTheLargeXExpansion()
    {
        // A&S 26.4.12. Its terms shrink at least tenfold here, so twenty reach roundoff.
        foreach (double df in new[] { 0.3, 1, 7, 50 })
        {
            foreach (double x in new[] { 600, 5000, 1e8 })
            {
                double sum = 0, term = 2;
                for (int j = 0; j < 20; term *= -(1 - df / 2 + j) * 2 / x, j++)
                    sum += term;
                double front = (df / 2 - 1) * Math.Log(x) - x / 2 - df / 2 * Math.Log(2) - SpecialFunctions.GammaLn(df / 2);
                error.Relative(front + Math.Log(sum), ChiSquare.LogSurvival(x, df), (x, df));
            }
        }

        error.AssertBelow(Promised);
    }

    [Fact]
    public void Functions_AtTheEnds_TakeTheirLimits()
    {
        const double Infinity = double.PositiveInfinity;
        Assert.Equal([0, 0, 1], new[] { -1, 0, Infinity }.Select(x => ChiSquare.Cdf(x, 3)));
        Assert.Equal([0, 0, -Infinity], new[] { -1, 0, Infinity }.Select(x => ChiSquare.LogSurvival(x, 3)));
        Assert.Equal([Infinity, 0.5, 0], new[] { 1.0, 2, 3 }.Select(df => ChiSquare.Density(0, df)));
        Assert.Equal([0, 0], new[] { 1.0, 30 }.Select(df => ChiSquare.Density(Infinity, df)));
        Assert.Equal([0, Infinity], new[] { 0.0, 1 }.Select(p => ChiSquare.Quantile(p, 3)));
        Assert.Equal([Infinity, 0], new[] { 0.0, 1 }.Select(q => ChiSquare.UpperQuantile(q, 3)));
        Assert.Equal(0, ChiSquare.Survival(double.MaxValue, 3));
        Assert.Equal(1, ChiSquare.UpperQuantile(0.05, 1e308) / 1e308, Promised);
    }

    [Fact]
    public void Arguments_OutOfRange_AreRefusedByName()
    {
        Assert.Throws<ArgumentOutOfRangeException>("df", () => ChiSquare.Cdf(1, 0));
        Assert.Throws<ArgumentOutOfRangeException>("x", () => ChiSquare.Survival(double.NaN, 1));
        Assert.Throws<ArgumentOutOfRangeException>("q", () => ChiSquare.UpperQuantile(5, 1));
        Assert.Throws<ArgumentOutOfRangeException>("lambda", () => NoncentralChiSquare.Cdf(1, 1, -1));
    }
}
