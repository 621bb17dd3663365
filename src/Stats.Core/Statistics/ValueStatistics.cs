using System.Globalization;

namespace Eksq.Stats.Statistics;

/// <summary>W² = 1/12n + Σ (uᵢ − (2i − 1)/2n)², for ordered uᵢ = F(xᵢ): n times Cochran's ω² (1952, section 13).</summary>
internal sealed record CramerVonMises : ValueStatistic
{
    public override string Name => "cramer-von-mises";
}

/// <summary>D = max(i/n − uᵢ, uᵢ − (i − 1)/n), the greatest gap between the sample's distribution function and F.</summary>
internal sealed record KolmogorovSmirnov : ValueStatistic
{
    public override string Name => "kolmogorov-smirnov";
}

/// <summary>A² = −n − Σ [(2i − 1) ln uᵢ + (2n + 1 − 2i) ln(1 − uᵢ)] / n.</summary>
internal sealed record AndersonDarling : ValueStatistic
{
    public override string Name => "anderson-darling";
}

/// <summary>
/// ψ² = Σⱼ (Σᵢ πⱼ(uᵢ))² / n over j = 1 … order, with πⱼ the orthonormal Legendre polynomials on (0, 1).
/// Cochran (1952), section 15.
/// </summary>
internal sealed record NeymanSmooth(int Order) : ValueStatistic
{
    public const int DefaultOrder = 4;
    public const int MaxOrder = 20;

    public override string Name => string.Create(CultureInfo.InvariantCulture, $"neyman-smooth({Order})");

    public override bool HasChiSquareLimit => true;
}

/// <summary>√b₁ = m₃ / m₂^1.5, from the sample's central moments. Cochran (1952), section 17.</summary>
internal sealed record Skewness : ValueStatistic
{
    public override string Name => "skewness";

    public override Tail Tail => Tail.Both;
}

/// <summary>b₂ = m₄ / m₂², which tends to 3 for a normal population. Cochran (1952), section 17.</summary>
internal sealed record Kurtosis : ValueStatistic
{
    public override string Name => "kurtosis";

    public override Tail Tail => Tail.Both;
}
