using Eksq.Stats.Numerics;
using Eksq.Submitter.Output;

namespace Eksq.Submitter.Answers;

/// <summary>True levels with Cochran's verdicts: one by one where there is room, else their range and counts.</summary>
internal sealed class LevelTable
{
    public static readonly string[] Verdicts = ["ok", "conservative", "liberal", "unclear"];

    private const int MostListed = 2000;
    private const string Title = "True level, in %";
    private const string Criterion = "Cochran accepts 4% to 6% for a nominal 5%, and 0.7% to 1.5% for 1%.";

    private static readonly (string Verdict, string Mark, string Meaning)[] Marks =
    [
        ("liberal", PowerTable.Liberal, "Liberal."), ("conservative", "↓", "Conservative."), ("unclear", "?", "Too near a limit to say."),
    ];

    /// <summary>The smallest expected counts at which Cochran's (1952) advice changes.</summary>
    private static readonly (double From, string Name)[] Bands =
        [(0, "under 0.5"), (0.5, "0.5 to under 1"), (1, "1 to under 2"), (2, "2 to under 5"), (5, "5 or more")];

    private readonly List<Row> listed = [];

    // Each test has a range over all its cases, whose band is null, and one for each band.
    private readonly OrderedDictionary<(object?, object?, object?, object?, int? Band), Range> ranges = [];
    private bool anyByConstruction;

    public bool HasLiberal => ranges.Values.Any(range => range.Counts[Array.IndexOf(Verdicts, "liberal")] > 0);

    public void Add(Row row)
    {
        if (row["by_construction"] is true)
        {
            anyByConstruction = true;
            return;
        }

        if (listed.Count <= MostListed)
            listed.Add(row);
        Add(row, null);
        Add(row, row["min_expected"] is double least ? Array.FindLastIndex(Bands, band => Ties.WithinLevel(band.From, least)) : -1);
    }

    public Exhibit? Table(Room room)
    {
        if (listed.Count == 0)
            return null;

        Exhibit table = listed.Count <= MostListed && OneByOne(room) is { Share: 1 } whole ? whole : Ranges(room);
        return table.Noting(anyByConstruction ? "Tests whose level is the nominal one by construction are left out." : "");
    }

    private void Add(Row row, int? band)
    {
        var key = (row["statistic"], row["rule"], row["alpha"], row["estimate"], band);
        if (!ranges.TryGetValue(key, out Range? range))
            ranges[key] = range = new Range(row, band >= 0 ? Bands[band.Value].Name : null);
        range.Add(row);
    }

    private Exhibit OneByOne(Room room)
    {
        var grid = new Grid(listed);
        static Entry Of(Row row) =>
            new(Percentages.Of(row, "size", 2), Array.Find(Marks, mark => mark.Verdict.Equals(row["verdict"])).Mark ?? "");
        Exhibit table = new Pivot(grid, row => Of(listed[row])).Table(Title, "True level", room, "n", "hyp_groups");
        return table.Noting(
        [
            listed.Exists(row => row["verdict"] is not null) ? Criterion : "",
            .. Marks.Where(mark => table.Has(mark.Mark)).Select(mark => $"{mark.Mark} {mark.Meaning}"),
            Percentages.Precision(listed, "size"),
            grid.MeaningOfN,
        ]);
    }

    private Exhibit Ranges(Room room)
    {
        Range[] banded = [.. ranges.Where(each => each.Key.Band is not null).OrderBy(each => each.Key.Band).Select(each => each.Value)];
        Range[] whole = [.. ranges.Where(each => each.Key.Band is null).Select(each => each.Value)];
        Range[] all = banded.Length <= room.Lines ? banded : whole;
        var grid = new Grid([.. all.Select(range => range.Test)]);
        int[] verdicts = [.. Enumerable.Range(0, Verdicts.Length).Where(i => all.Any(range => range.Counts[i] > 0))];
        int[] order = grid.Groups(grid.Axes);
        Entry[] Entries(Range range) =>
        [
            new(Words.Plain(range.Cases)), new(Percentages.Of(range.Lowest, range.IsExact ? 2 : 1)),
            new(Percentages.Of(range.Highest, range.IsExact ? 2 : 1)), .. verdicts.Select(i => new Entry(Words.Plain(range.Counts[i]))),
        ];
        var lines = Enumerable.Range(0, all.Length).OrderBy(i => order[i]).Take(room.Lines)
            .Select(i => (grid.Axes.Select(axis => grid.Label(i, axis)).ToArray(), Entries(all[i])));
        string[] headings =
            [.. grid.Axes.Select(Grid.Title), "Cases", "Lowest", "Highest", .. verdicts.Select(i => Words.Capital(Verdicts[i]))];
        return new Exhibit($"{Title}, and the number of cases with each verdict", grid.Setting, headings, [.. lines])
        {
            Share = Math.Min(all.Length, room.Lines) / (banded.Length + 1.0), // Less than the levels one by one.
        }.Noting(
            all.Length > room.Lines ? $"Only the first {room.Lines} of {all.Length} tests are shown." : "",
            verdicts is [] ? "" : Criterion,
            all.All(range => range.IsExact) ? "All are exact." : "Simulated levels are among them.");
    }

    /// <summary>One test over many cases.</summary>
    private sealed class Range(Row first, string? band)
    {
        private bool isTwoByTwo = true;

        /// <summary>A row with only the labels that the cases share.</summary>
        public Row Test => new(first, (_, column) => column switch
        {
            "statistic" or "rule" or "alpha" or "estimate" or "design" => first[column],
            "min_expected_band" => band,
            "classes" when isTwoByTwo && first["design"] is "table" => 4L,
            _ => null,
        });

        public long Cases { get; private set; }

        public bool IsExact { get; private set; } = true;

        public double Lowest { get; private set; } = 1;

        public double Highest { get; private set; }

        public long[] Counts { get; } = new long[Verdicts.Length];

        public void Add(Row row)
        {
            (Cases, IsExact, isTwoByTwo) = (Cases + 1, IsExact && row.IsExact, isTwoByTwo && row["classes"] is 4L);
            (Lowest, Highest) = (Math.Min(Lowest, row.Real("size")), Math.Max(Highest, row.Real("size")));
            if (row["verdict"] is string verdict)
                Counts[Array.IndexOf(Verdicts, verdict)]++;
        }
    }
}
