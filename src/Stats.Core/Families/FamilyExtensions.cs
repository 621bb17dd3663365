namespace Eksq.Stats.Families;

internal static class FamilyExtensions
{
    /// <summary>The quantile with tails p below and q = 1 − p above, from whichever keeps its digits.</summary>
    public static double QuantileAt(this Family family, double p, double q) => p <= q ? family.Quantile(p) : family.UpperQuantile(q);
}
