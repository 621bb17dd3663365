using Eksq.Stats.Families;
using Eksq.Stats.Tests.Reference;

namespace Eksq.Stats.Tests.Families;

public class FamilyTests
{
    /// <summary>A tail of 10⁻³⁰⁰ is e^−690, so each rounding of its exponent costs 8 × 10⁻¹⁴; this allows a dozen.</summary>
    private const double Tolerance = 1e-12;

    private static readonly ILookup<string, ReferenceRow> Rows = ReferenceTable.Read("families").ToLookup(row => row.Name);

    private readonly WorstError error = new();

    public static TheoryData<string> Names => [.. FamilyCatalogue.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void TailsAndDensity_DownToUnderflow_MatchMpmath(string name)
    {
        foreach (ReferenceRow row in Rows[name])
        {
            Family family = FamilyCatalogue.Create(name, row["shape"]);
            error.Relative(row["lower"], family.Cdf(row["z"]), ("lower", row));
            error.Relative(row["upper"], family.Survival(row["z"]), ("upper", row));
            error.Relative(row["density"], family.Density(row["z"]), ("density", row));
        }

        error.AssertBelow(Tolerance);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Quantiles_DownToUnderflow_ReturnThePoint(string name)
    {
        foreach (ReferenceRow row in Rows[name])
        {
            // The stored tail is rounded, which moves its quantile by roundoff times tail / density.
            Family family = FamilyCatalogue.Create(name, row["shape"]);
            double Floor(double tail) => row["density"] == 0 ? 0 : 1e-3 * tail / row["density"];
            if (row["lower"] < 0.999)
                error.Relative(row["z"], family.Quantile(row["lower"]), ("lower", row), Floor(row["lower"]));
            if (row["upper"] < 0.999)
                error.Relative(row["z"], family.UpperQuantile(row["upper"]), ("upper", row), Floor(row["upper"]));
        }

        error.AssertBelow(Tolerance);
    }

    [Fact]
    public void StudentQuantiles_AtRandom_ReturnTheirProbability()
    {
        var random = new Random(3);
        for (int i = 0; i < 20_000; i++)
        {
            var family = new StudentTFamily(Math.Pow(10, 10 * Math.Pow(random.NextDouble(), 3) - 1.5));
            double q = Math.Exp(-690 * Math.Pow(random.NextDouble(), 6)) / 2, t = family.UpperQuantile(q);
            if (double.IsFinite(t))
                error.Relative(q, family.Survival(t), (family.Key, q));
        }

        error.AssertBelow(2 * Tolerance); // There and back.
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Functions_AtAndBeyondTheEnds_TakeTheirLimits(string name)
    {
        Family family = FamilyCatalogue.Create(name, 2.5);
        foreach (double z in new[] { double.NegativeInfinity, family.Minimum - 1 })
            Assert.Equal([0, 1, 0], [family.Cdf(z), family.Survival(z), family.Density(z)]);
        foreach (double z in new[] { double.PositiveInfinity, family.Maximum + 1 })
            Assert.Equal([1, 0, 0], [family.Cdf(z), family.Survival(z), family.Density(z)]);
    }

    [Fact]
    public void Create_WithoutANeededShapeOrAKnownName_IsRefused()
    {
        Assert.Equal(["weibull", "lognormal", "gamma", "student-t"], FamilyCatalogue.Names.Where(FamilyCatalogue.HasShape));
        Assert.Throws<ArgumentOutOfRangeException>("shape", () => FamilyCatalogue.Create("weibull"));
        Assert.Throws<ArgumentException>("name", () => FamilyCatalogue.Create("gauss"));
    }
}
