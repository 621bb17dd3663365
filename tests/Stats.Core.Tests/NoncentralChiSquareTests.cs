using Eksq.Stats.Numerics;
using Eksq.Stats.Tests.Reference;

namespace Eksq.Stats.Tests;

public class NoncentralChiSquareTests
{
    private readonly WorstError error = new();

    [Fact]
    public void Tails_FarFromTheMean_MatchMpmath()
    {
        foreach (ReferenceRow row in ReferenceTable.Read("noncentral"))
        {
            error.Relative(row["lower"], NoncentralChiSquare.Cdf(row["x"], row["df"], row["lambda"]), row);
            error.Relative(row["upper"], NoncentralChiSquare.Survival(row["x"], row["df"], row["lambda"]), row);
        }

        error.AssertBelow(1e-12); // As the documentation promises.
    }

    [Theory]
    [InlineData(3, 1e-12)]
    [InlineData(1000, 1e-12)]
    [InlineData(30_000, 1e-12)]
    [InlineData(1e7, 1e-7)] // Three moments stand in, and x itself is rounded by 10⁻⁹ standard deviations.
    public void Survival_OnOneDf_IsThatOfAShiftedNormalSquared(double shift, double tolerance)
    {
        foreach (double z in new[] { -2.5, 0, 1, 6, 30 })
        {
            double expected = Normal.Survival(z) + Normal.Survival(z + 2 * shift);
            error.Relative(expected, NoncentralChiSquare.Survival((shift + z) * (shift + z), 1, shift * shift), z);
        }

        error.AssertBelow(tolerance);
    }

    [Fact]
    public void Survival_AtTheEnds_TakesItsLimits()
    {
        Assert.Equal(ChiSquare.Survival(7, 3), NoncentralChiSquare.Survival(7, 3, 0));
        Assert.Equal(1, NoncentralChiSquare.Survival(7, 3, 1e300));
        Assert.Equal(1, NoncentralChiSquare.Survival(0, 3, 2));
        Assert.Equal(0, NoncentralChiSquare.Survival(1e300, 3, 2));
    }
}
