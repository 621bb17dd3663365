using Eksq.Submitter.Output;

namespace Eksq.Submitter.Answers;

/// <summary>A question that a table can answer.</summary>
internal enum Topic
{
    SampleSize,
    Power,
    Level,
    CriticalValues,
    Decision,
    Accuracy,
}

/// <summary>
/// Takes in a study's rows, and says which questions it asks, with a table for each. The terminal and the report both lead with
/// them. Its memory is bounded: true levels are all counted, but of other rows it keeps only the first.
/// </summary>
internal sealed class Answer
{
    public const int MostRows = 20_000;

    private readonly Dictionary<Topic, List<Row>> kept = Enum.GetValues<Topic>().ToDictionary(topic => topic, _ => new List<Row>());
    private readonly LevelTable levels = new();
    private readonly SortedSet<long> tried = [];

    /// <summary>Whether the study looks for a sample size.</summary>
    public bool IsSearch => Has(Topic.SampleSize);

    /// <summary>Whether true levels say anything. A search spends too few replicates on them, unless a test is plainly liberal.</summary>
    public bool HasLevels => !IsSearch || levels.HasLiberal;

    /// <summary>What the study asks, the main question first.</summary>
    public IEnumerable<Topic> Questions
    {
        get
        {
            if (IsSearch)
                return [Topic.SampleSize];

            // Weibull's own statistics are judged by decision power, which is also how he chooses the number of classes.
            List<Row> decisions = kept[Topic.Decision];
            bool isWeibulls = !Has(Topic.Power) || decisions.Exists(row => row["statistic"] is "counts" or "weibull-k");
            bool sweepsClasses = decisions.Where(row => row["design"] is "continuous" && row["classes"] is not null)
                .GroupBy(row => row["n"]).Any(rows => rows.DistinctBy(row => row["classes"]).Count() > 2);

            // A study of more hypotheses than alternatives asks first whether the level holds.
            bool SweepsHypotheses() => kept[Topic.Power].DistinctBy(row => (row["hypothesis"], row["limits"])).Count()
                > kept[Topic.Power].DistinctBy(row => row["alternative"]).Count();
            (Topic Topic, bool IsAsked)[] order =
            [
                (Topic.Decision, isWeibulls || (sweepsClasses && tried.Count == 1)),
                (Topic.CriticalValues, kept[Topic.CriticalValues].Exists(row => row["rounding"] is not null)),
                (Topic.Level, levels.HasLiberal && SweepsHypotheses()),
                (Topic.Power, true),
                (Topic.Decision, sweepsClasses),
                (Topic.Level, true),
                (Topic.CriticalValues, !Has(Topic.Power)),
                (Topic.Accuracy, true),
            ];
            return order.Where(each => each.IsAsked).Select(each => each.Topic).Distinct();
        }
    }

    public void Add(string table, Row row)
    {
        if (table == "size")
        {
            levels.Add(row);
            tried.Add((long)row["n"]!);
        }

        Topic? topic = table switch
        {
            "size" when CriticalValueTable.Takes(row) => Topic.CriticalValues,
            "power" => Topic.Power,
            "decision" => Topic.Decision,
            "sample_size" => Topic.SampleSize,
            "accuracy" => Topic.Accuracy,
            _ => null,
        };
        if (topic is { } known && kept[known].Count <= MostRows)
            kept[known].Add(row);
    }

    /// <summary>The table on a topic; null where the study has no rows for it.</summary>
    public Exhibit? Table(Topic topic, Room room)
    {
        List<Row> rows = kept[topic];
        bool isWhole = rows.Count <= MostRows;
        Exhibit? table = topic switch
        {
            Topic.Level => levels.Table(room),
            _ when rows.Count == 0 => null,
            Topic.SampleSize => SampleSizeTable.Of(rows, tried, room),
            Topic.Power => PowerTable.Of(rows, room, ranks: isWhole),
            Topic.Decision => PowerTable.OfDecisions(rows, room, ranks: isWhole),
            Topic.CriticalValues => CriticalValueTable.Of(rows, room),
            _ => Errors(rows, room),
        };
        return table?.Noting(isWhole ? "" : $"This table draws on the first {Values.Count(MostRows, "row")} only; query the rest.");
    }

    private static Exhibit Errors(List<Row> rows, Room room) =>
        new Pivot(new Grid(rows), row => new(Words.Number(rows[row].Real("max_abs_error"), 2)))
            .Table("Largest error in the chi-square distribution function", "Error", room, "df");

    private bool Has(Topic topic) => kept[topic].Count > 0;
}
