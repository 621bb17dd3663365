namespace Eksq.Stats.Families;

/// <summary>f(z) = 1 / π(1 + z²).</summary>
internal sealed record CauchyFamily : Family
{
    public override string Name => "cauchy";

    public override bool IsSymmetric => true;

    public override double Mean => double.NaN;

    public override double Variance => double.NaN;

    public override double Density(double z) => 1 / (Math.PI * (1 + z * z));

    public override double Cdf(double z) => Math.Atan2(1, -z) / Math.PI;

    public override double Survival(double z) => Cdf(-z);

    public override double Quantile(double p) =>
        p < 0.25 ? -1 / Math.Tan(Math.PI * p) : p > 0.75 ? 1 / Math.Tan(Math.PI * (1 - p)) : Math.Tan(Math.PI * (p - 0.5));

    public override double UpperQuantile(double q) => 0 - Quantile(q);
}
