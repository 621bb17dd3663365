namespace Eksq.Stats.Families;

/// <summary>F(z) = z, for 0 ≤ z ≤ 1.</summary>
internal sealed record UniformFamily : Family
{
    public override string Name => "uniform";

    public override double Minimum => 0;

    public override double Maximum => 1;

    public override double Mean => 0.5;

    public override double Variance => 1.0 / 12;

    public override double Density(double z) => z is < 0 or > 1 ? 0 : 1;

    public override double Cdf(double z) => Math.Clamp(z, 0, 1);

    public override double Survival(double z) => Math.Clamp(1 - z, 0, 1);

    public override double Quantile(double p) => p;

    public override double UpperQuantile(double q) => 1 - q;
}
