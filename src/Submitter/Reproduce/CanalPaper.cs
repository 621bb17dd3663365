namespace Eksq.Submitter.Reproduce;

internal sealed class CanalPaper : Paper
{
    public override string Name => "canal";

    public override int Year => 2005;

    public override string Title => "Canal, A normal approximation for the chi-square distribution, Comput. Statist. Data Anal. 48";

    protected override Recomputed Recompute(Figure figure) =>
        Run($"{{design: approximation, df: {figure["n"]} }}").Accuracy.Single(row => row.Approximation == figure.Column).MaxAbsError;
}
