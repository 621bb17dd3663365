using Eksq.Stats.Numerics;

namespace Eksq.Stats.Families;

/// <summary>Student's t, whose shape is its degrees of freedom ν > 0.</summary>
internal sealed record StudentTFamily(double Nu) : Family
{
    public override string Name => "student-t";

    public override double? Shape => Nu;

    public override bool IsSymmetric => true;

    public override double Mean => Nu > 1 ? 0 : double.NaN;

    public override double Variance => Nu > 2 ? Nu / (Nu - 2) : Nu > 1 ? double.PositiveInfinity : double.NaN;

    public override double Density(double z) => new StudentT(Nu).Density(z);

    public override double Cdf(double z) => Survival(-z);

    public override double Survival(double z) => new StudentT(Nu).Survival(z);

    public override double Quantile(double p) => 0 - UpperQuantile(p);

    public override double UpperQuantile(double q) => new StudentT(Nu).UpperQuantile(q);
}
