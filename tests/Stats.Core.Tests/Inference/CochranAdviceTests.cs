using Eksq.Stats.Inference;

namespace Eksq.Stats.Tests.Inference;

/// <summary>The cases are those of Cochran (1952), section 10.</summary>
public class CochranAdviceTests
{
    [Theory]
    [InlineData(19, 4.2, "Fisher")]
    [InlineData(30, 4.9, "Fisher")]
    [InlineData(30, 6, "corrected for continuity")]
    [InlineData(41, 1, "corrected for continuity")]
    [InlineData(4000, 500, "no correction")]
    public void ForTwoByTwo_EachCase_NamesItsTest(long n, double least, string phrase) =>
        Assert.Contains(phrase, CochranAdvice.ForTwoByTwo(n, least));

    [Theory]
    [InlineData(1, 50, "one degree")]
    [InlineData(60, 4.9, "exact test")]
    [InlineData(61, 4.9, "normal approximation")]
    [InlineData(61, 6, "without correction")]
    public void ForGroupedData_EachCase_NamesItsTest(int df, double most, string phrase) =>
        Assert.Contains(phrase, Assert.Single(CochranAdvice.ForGroupedData(df, [2, most])));

    [Fact]
    public void ForContinuousData_CoarseClassesAndAThinTail_AsksForMoreAndForPooling() => Assert.Collection(
        CochranAdvice.ForContinuousData(400, [0.5, 199.5, 200], fitted: false),
        advice => Assert.Contains("--classes 21", advice),
        advice => Assert.Contains("pool the tails", advice));
}
