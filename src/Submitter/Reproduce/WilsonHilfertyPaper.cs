using Eksq.Stats.Numerics;
using Eksq.Stats.Results;

namespace Eksq.Submitter.Reproduce;

internal sealed class WilsonHilfertyPaper : Paper
{
    public override string Name => "wilson-hilferty";

    public override int Year => 1931;

    public override string Title => "Wilson and Hilferty, The distribution of chi-square, Proc. Nat. Acad. Sci. 17";

    protected override Recomputed Recompute(Figure figure) => figure.Kind switch
    {
        "gamma" => (figure.Column == "true" ? Gamma.LogGamma(figure["n"]) : Formula2(figure["n"], figure["p"])) / Math.Log(10),
        "quantile" => Quantile(figure),
        "moments" => Moment(figure),
        _ => Unknown(figure),
    };

    /// <summary>ln Γ(n) ≈ ½ ln 2π + (n − ½) ln(n − 1/p) − (n − 1/p).</summary>
    private static double Formula2(double n, double p) => Math.Log(2 * Math.PI) / 2 + (n - 0.5) * Math.Log(n - 1 / p) - (n - 1 / p);

    /// <summary>From E(χ²/n)ʰ = (2/n)ʰ Γ(n/2 + h) / Γ(n/2).</summary>
    private static Recomputed Moment(Figure figure)
    {
        double n = figure["n"];
        double Raw(int k) => Math.Pow(2 / n, k / 3.0) * Math.Exp(Gamma.LogGamma(n / 2 + k / 3.0) - Gamma.LogGamma(n / 2));
        double mean = Raw(1), square = mean * mean, variance = Raw(2) - square;
        return figure.Column switch
        {
            "mean" => mean,
            "1−2/9n" => 1 - 2 / (9 * n),
            "variance" => variance,
            "2/9n" => 2 / (9 * n),
            "β" => (Raw(3) - 3 * mean * Raw(2) + 2 * mean * square) / Math.Pow(variance, 1.5),
            "β₂" => (Raw(4) - 4 * mean * Raw(3) + 6 * square * Raw(2) - 3 * square * square) / (variance * variance),
            _ => Unknown(figure),
        };
    }

    private double Quantile(Figure figure)
    {
        string name = figure.Column switch { "(1)" => "fisher", "(4)" => "wilson-hilferty-mode", _ => "wilson-hilferty" };
        QuantileRow row = Run($"{{design: approximation, df: [1, 2, 3, 10, 30], alpha: [0.8, 0.5, 0.2, 0.05, 0.01]}}")
            .Quantile.Single(row => (row.Df, row.Alpha, row.Approximation) == (figure["n"], figure["P"], name));
        return figure.Column == "true" ? row.TrueValue : row.Value!.Value;
    }
}
