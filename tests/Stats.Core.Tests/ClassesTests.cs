namespace Eksq.Stats.Tests;

public class ClassesTests
{
    [Fact]
    public void MannWald_AtFivePercent_GivesCochransTable3()
    {
        long[] sizes = [200, 400, 600, 800, 1000, 1500, 2000];
        Assert.Equal([31, 41, 48, 54, 59, 70, 78], sizes.Select(n => Classes.MannWald(n)));
        Assert.Equal([16, 21, 24, 27, 30, 35, 39], sizes.Select(n => Classes.Williams(n)));
        Assert.Equal(2, Classes.Williams(1));
        Assert.Throws<ArgumentOutOfRangeException>("alpha", () => Classes.MannWald(100, 5));
    }

    [Theory]
    [InlineData(new[] { 0.2, 0.9, 6, 20, 7, 1.5, 0.3, 0.1 }, 1, "0..2 2..3 3..4 4..5 5..8")]
    [InlineData(new[] { 0.2, 0.9, 6, 20, 7, 1.5, 0.3, 0.1 }, 5, "0..3 3..4 4..8")]
    [InlineData(new[] { 0.6, 0.7, 0.8, 0.9, 0.5, 0.5 }, 1, "0..2 2..4 4..6")]
    [InlineData(new[] { 0.7, 0.1, 0.2, 3 }, 1, "0..3 3..4")] // The first three sum to 1 but for rounding.
    [InlineData(new[] { 2.0, 3, 4 }, 5, "0..3")]
    [InlineData(new[] { 0.1, 0.2 }, 1, "0..2")]
    public void PoolTails_ToAMinimum_PoolsNoMoreThanItMust(double[] expected, double minimum, string groups) =>
        Assert.Equal(groups, string.Join(' ', Classes.PoolTails(expected, minimum)));

    [Fact]
    public void PoolTails_OfAnyExpectations_CoversAllAndReachesTheMinimum()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 2000; trial++)
        {
            double[] expected = [.. Enumerable.Range(0, random.Next(1, 12)).Select(_ => 6 * Math.Pow(random.NextDouble(), 3))];
            IReadOnlyList<Range> groups = Classes.PoolTails(expected, 2);
            Assert.Equal(expected, groups.SelectMany(group => expected[group]));
            Assert.All(groups, group => Assert.True(expected[group].Sum() >= Math.Min(2, expected.Sum())));
        }
    }
}
