using Eksq.Stats.Results;

namespace Eksq.Submitter.Reproduce;

/// <summary>What the papers tabulate, from the rows of one law in the <c>distribution</c> table.</summary>
internal static class DistributionRows
{
    /// <summary>The papers print a statistic's values to three decimals.</summary>
    private const double Printing = 0.001;

    public static double Above(this IEnumerable<DistributionRow> law, double x) =>
        law.Where(row => row.Value > x + Printing).Sum(row => row.Probability);

    public static double At(this IEnumerable<DistributionRow> law, double x) =>
        law.Where(row => Math.Abs(row.Value - x) <= Printing).Sum(row => row.Probability);

    /// <summary>The next attainable value below x; x itself where there is none.</summary>
    public static double NextBelow(this IEnumerable<DistributionRow> law, double x) =>
        law.Select(row => row.Value).Where(value => value < x - Printing).DefaultIfEmpty(x).Max();

    public static double Mean(this IEnumerable<DistributionRow> law) => law.Sum(row => row.Value * row.Probability);

    public static double CentralMoment(this IReadOnlyList<DistributionRow> law, int order)
    {
        double mean = law.Mean();
        return law.Sum(row => Math.Pow(row.Value - mean, order) * row.Probability);
    }
}
