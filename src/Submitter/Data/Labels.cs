namespace Eksq.Submitter.Data;

/// <summary>What the labels of rows and columns say about them.</summary>
internal static class Labels
{
    /// <summary>"Total", "Grand total:", "Sum (n = 40)", "Gesamt" and the like.</summary>
    public static bool IsTotal(string label) => Bare(label)
        is "total" or "totals" or "sum" or "sums" or "grand total" or "row total" or "row totals" or "column total" or "column totals"
        or "col total" or "subtotal" or "σ" or "∑" or "gesamt" or "summe" or "insgesamt" or "gesamtergebnis"
        or "totale" or "totaal" or "totalt" or "total général" or "somme" or "suma" or "summa" or "soma"
        or "итого" or "всего" or "合計" or "合计" or "总计" or "합계";

    /// <summary>A word that heads totals in some files and is a category in others.</summary>
    public static bool MayBeTotal(string label) => Bare(label) is "" or "all" or "overall" or "both" or "combined" or "margin" or "n";

    /// <summary>A total, or another figure that people put under a column of measurements.</summary>
    public static bool IsSummary(string label) => IsTotal(label) || Bare(label)
        is "mean" or "average" or "avg" or "median" or "sd" or "std" or "stdev" or "std dev" or "standard deviation" or "variance"
        or "min" or "max" or "minimum" or "maximum" or "count" or "mittelwert" or "moyenne";

    /// <summary>"3+", "≥5" or "4 or more": the last of some classes that are named by numbers.</summary>
    public static bool IsOpenClass(string label) =>
        label.Any(char.IsAsciiDigit)
        && (label is [.., '+'] or ['>' or '≥' or '<' or '≤', ..] || label.EndsWith(" or more", StringComparison.OrdinalIgnoreCase));

    public static bool IsObserved(string label) =>
        Bare(label) is "observed" or "obs" or "count" or "counts" or "frequency" or "freq" or "n";

    public static bool IsExpected(string label) => Bare(label) is "expected" or "exp";

    public static bool IsWeights(string label) => Bare(label) is "weight" or "weights" or "ratio" or "probability" or "prob" or "p";

    private static string Bare(string label) => label.Split('(')[0].Trim(' ', ':', '*', '.').Replace('_', ' ').ToLowerInvariant();
}
