using Eksq.Stats;
using Eksq.Stats.Numerics;

namespace Eksq.Submitter.Reproduce;

internal sealed class AbramowitzStegunPaper : Paper
{
    public override string Name => "abramowitz-stegun";

    public override int Year => 1964;

    public override string Title => "Abramowitz and Stegun, Handbook of Mathematical Functions, section 26.4";

    protected override Recomputed Recompute(Figure figure)
    {
        // Cornish and Fisher's terms for the cube root's kurtosis, −4/9ν, and its skewness, 8√2/27ν^1.5.
        double z = figure["z"];
        if (figure.Column == "expansion")
            return (z * z * z - 3 * z) / (54 * 60) - 4 * Math.Sqrt(2) * (z * z - 1) / (81 * Math.Pow(60, 1.5));

        // The h that makes Q(χ² | 60) = Q(z + h), at the χ² whose Wilson–Hilferty deviate is z.
        double x = ChiSquareApproximation.Named("wilson-hilferty").Quantile(Normal.Cdf(z), 60)!.Value;
        return Normal.Quantile(ChiSquare.Cdf(x, 60)) - z;
    }
}
