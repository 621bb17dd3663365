using Eksq.Submitter.Output;

namespace Eksq.Submitter.Answers;

/// <summary>
/// Rows as a grid whose axes are the labels that differ among them. The axis "test" stands for the statistic, the rule and the
/// classes into which values are counted. Rows are known by their places in the list.
/// </summary>
internal sealed class Grid
{
    public const string Test = "test";

    private static readonly string[] Labels =
    [
        "hypothesis", "estimate", "fit", "censoring", "rounding", "alternative", "alpha", "target_power", "hyp_groups", "n", Test, "end",
        "min_expected_band", "approximation", "df",
    ];

    private readonly Dictionary<string, int[]> places = [];
    private readonly bool statisticsDiffer, rulesDiffer, classesDiffer;

    /// <param name="rows">At least one row.</param>
    /// <param name="results">Labels that are an outcome in these rows, and so no axis.</param>
    public Grid(IReadOnlyList<Row> rows, params string[] results)
    {
        Rows = rows;
        string[] labels = [.. Labels.Except(results)];
        string[] others = [.. labels.Except([Test]), "statistic", "rule"];
        Number([.. others, "classes"]);

        // Classes that only follow n, as Mann and Wald's do, tell no tests apart.
        (statisticsDiffer, rulesDiffer) = (Count("statistic") > 1, Count("rule") > 1);
        classesDiffer = Count("classes") > 1 && Count([.. others, "classes"]) > Count(others);
        places[Test] = classesDiffer ? Groups("statistic", "rule", "classes") : Groups("statistic", "rule");
        string[] fits = [.. OneOfEach("fit").Select(row => row["fit"]).OfType<string>()];
        Axes = [.. labels.Where(label => Count(label) > 1 && (label != "fit" || fits.Length > 1))];

        List<string> shared = [.. labels.Where(label => Count(label) == 1 && Value(rows[0], label) is not (null or "none"))
            .Select(label => (label == "hypothesis" ? "hypothesis " : "") + Phrase(0, label))];
        if (Count("fit") > 1 && fits is [var fit])
            shared.Add($"{Words.Phrase("fit", fit)} where estimated");
        if (!classesDiffer && OneOfEach("classes").Select(Classes).OfType<string>().ToList() is [var classes])
            shared.Add(Count("classes") == 1 ? classes : $"{classes} where counted");
        TestName test = rows[0].Test;
        if (test.Statistic is not null && (Count(Test) == 1 || rows.Any(row => row.Test.Eponym is null)))
            shared.Add((Count(Test) == 1 ? test : test with { Design = null }).Text(!statisticsDiffer, !rulesDiffer));
        Setting = string.Join("; ", shared.Where(phrase => phrase != ""));
    }

    public IReadOnlyList<Row> Rows { get; }

    /// <summary>The labels that differ, from the outermost in a table to the innermost.</summary>
    public IReadOnlyList<string> Axes { get; }

    /// <summary>What all rows share.</summary>
    public string Setting { get; }

    /// <summary>What n counts, where that is not plain.</summary>
    public string MeaningOfN => Rows[0]["design"] is "table" ? "n is the total in the table, not the size of one group." : "";

    public static string Title(string axis) => axis switch
    {
        "n" => "n",
        "alpha" => "Level",
        "hyp_groups" => "Groups",
        "fit" => "Fitted",
        _ => Words.Title(axis),
    };

    /// <summary>For each row, the number of its combination of some axes. Along one axis the numbers are in order.</summary>
    public int[] Groups(params IEnumerable<string> axes)
    {
        int[][] varying = [.. axes.Select(axis => places[axis]).Where(along => along.AsSpan().ContainsAnyExcept(0))];
        int[] groups = varying is [var first, ..] ? [.. first] : new int[Rows.Count];
        foreach (int[] along in varying.Skip(1))
        {
            int width = along.Max() + 1;
            long[] pairs = new long[groups.Length];
            for (int row = 0; row < pairs.Length; row++)
                pairs[row] = ((long)groups[row] * width) + along[row];
            long[] order = [.. new HashSet<long>(pairs)];
            Array.Sort(order);
            for (int row = 0; row < pairs.Length; row++)
                groups[row] = order.BinarySearch(pairs[row]);
        }

        return groups;
    }

    public int Count(params IEnumerable<string> axes) => Groups(axes).Max() + 1;

    /// <summary>A row's place on an axis, under that axis's title.</summary>
    public string Label(int row, string axis) => (axis, Value(Rows[row], axis)) switch
    {
        (Test, _) => NameOf(Rows[row]),
        ("end", null) => "–",
        (_, null) => "none",
        ("alpha" or "target_power", double share) => Words.Percent(share),
        var (_, value) => Words.Plain(value),
    };

    /// <summary>The same, where it stands alone.</summary>
    public string Phrase(int row, string axis) => axis is Test or "end" ? Label(row, axis)
        : Value(Rows[row], axis) is { } value ? Words.Phrase(axis, value)
        : $"no {axis}";

    // A study of groups sets their number, which n and the hypothesis's description only repeat.
    private static object? Value(Row row, string label) => (label, label is "n" or "hypothesis" ? row["hyp_groups"] : null) switch
    {
        ("classes", _) => Classes(row),
        ("n", long) => null,
        ("df", _) when row["approximation"] is null => null, // A test's degrees of freedom follow from its other labels.
        ("hypothesis", long groups) when row[label] is string text && $"{groups} groups of " is var start
            && text.StartsWith(start, StringComparison.Ordinal) => text[start.Length..],
        ("hypothesis", _) when row[label] is string text && text.Contains(", for ", StringComparison.Ordinal)
            && row["alternative"] is string alternative =>
            text.Replace($", for {alternative}", "", StringComparison.Ordinal), // Pooled columns name their alternative.
        _ => row[label],
    };

    // In other designs the hypothesis says how many classes there are.
    private static string? Classes(Row row) => row["design"] is not ("continuous" or "discrete") ? null
        : row["limits"] is { } limits ? Words.Phrase("limits", limits)
        : row["classes"] is { } classes ? Words.Phrase("classes", classes)
        : null;

    private IEnumerable<Row> OneOfEach(string label) =>
        Enumerable.Range(0, Count(label)).Select(i => Rows[Array.IndexOf(places[label], i)]);

    /// <summary>Numbers the values of some labels. Whole numbers are put in order, and all else stays in the study's.</summary>
    private void Number(string[] labels)
    {
        // A long list is far larger than the processor's cache, so each row is visited once. Most labels repeat the last row's.
        OrderedDictionary<object, int>[] seen = [.. labels.Select(_ => new OrderedDictionary<object, int>())];
        int[][] numbers = [.. labels.Select(_ => new int[Rows.Count])];
        object?[] last = new object?[labels.Length];
        for (int row = 0; row < Rows.Count; row++)
        {
            for (int i = 0; i < labels.Length; i++)
            {
                object value = Value(Rows[row], labels[i]) ?? DBNull.Value;
                if (value.Equals(last[i]))
                    numbers[i][row] = numbers[i][row - 1];
                else
                    seen[i].TryAdd(last[i] = value, seen[i].Count, out numbers[i][row]);
            }
        }

        for (int i = 0; i < labels.Length; i++)
        {
            int[] ranks = new int[seen[i].Count];
            foreach ((int rank, (_, int number)) in seen[i].OrderBy(value => value.Key as long?).Index())
                ranks[number] = rank;
            places[labels[i]] = Array.ConvertAll(numbers[i], number => ranks[number]);
        }
    }

    private string NameOf(Row row)
    {
        string name = statisticsDiffer || rulesDiffer ? row.Test.Text(statisticsDiffer, rulesDiffer) : "";
        return !classesDiffer || Classes(row) is not { } classes ? name : name == "" ? classes : $"{name}, {classes}";
    }
}
