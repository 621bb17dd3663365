namespace Eksq.Stats.Inference;

/// <summary>One way to split X² into parts that sum to it. Cochran (1952), section 19.</summary>
/// <param name="Name">"lancaster-irwin", or "regression" on the scores 1, 2, 3, ….</param>
/// <param name="Parts">The parts.</param>
internal sealed record Subdivision(string Name, IReadOnlyList<Component> Parts)
{
    public const string LancasterIrwin = "lancaster-irwin";
    public const string Regression = "regression";

    // More single degrees of freedom than this are not read.
    private const int MostParts = 12;

    /// <summary>For counts, of which those that expect nothing are empty. Lancaster and Irwin's parts need every class.</summary>
    public static Subdivision[] OfCounts(long[] counts, double[] expected)
    {
        int[] kept = [.. Enumerable.Range(0, counts.Length).Where(i => expected[i] > 0)];
        if (kept.Length < 3)
            return [];

        var regression = new Subdivision(
            Regression, Components.Regression([.. kept.Select(i => counts[i])], [.. kept.Select(i => expected[i])], Scores(kept)));
        return kept.Length == counts.Length && kept.Length - 1 <= MostParts
            ? [new(LancasterIrwin, Components.LancasterIrwin(counts, expected)), regression]
            : [regression];
    }

    /// <summary>For the rows and columns of a table that are not empty, given with their places in the whole table.</summary>
    public static Subdivision[] OfTable(long[][] kept, int[] rows, int[] columns)
    {
        int df = (rows.Length - 1) * (columns.Length - 1);
        if (df == 1)
            return [];

        var regression = new Subdivision(Regression, TableComponents.Regression(kept, Scores(rows), Scores(columns)));
        return rows[^1] == rows.Length - 1 && columns[^1] == columns.Length - 1 && df <= MostParts
            ? [new(LancasterIrwin, TableComponents.LancasterIrwin(kept)), regression]
            : [regression];
    }

    private static double[] Scores(int[] places) => Array.ConvertAll(places, place => place + 1.0);
}
