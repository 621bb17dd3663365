namespace Eksq.Stats.Numerics;

/// <summary>Both tails at a point, from the one that was computed directly: Factor · e^Exponent, which is never near 1.</summary>
/// <param name="IsUpper">Whether that tail is the upper one.</param>
/// <param name="Factor">A part of moderate size.</param>
/// <param name="Exponent">The part that might underflow, as its logarithm.</param>
internal readonly record struct Tails(bool IsUpper, double Factor, double Exponent = 0)
{
    public double Lower => IsUpper ? 1 - Direct : Direct;

    public double Upper => IsUpper ? Direct : 1 - Direct;

    public double LogLower => IsUpper ? Elementary.Log1P(0 - Direct) : LogDirect;

    public double LogUpper => IsUpper ? LogDirect : Elementary.Log1P(0 - Direct);

    private double Direct => Exponent > -700 ? Factor * Math.Exp(Exponent) : Math.Exp(LogDirect);

    private double LogDirect => Math.Log(Factor) + Exponent;
}
