using Eksq.Submitter.Answers;
using Eksq.Submitter.Output;
using Eksq.Submitter.Query;
using Eksq.Submitter.Report.Markup;
using Eksq.Submitter.Results;

namespace Eksq.Submitter.Report.Sections;

/// <summary>The tables that answer the study's questions, as in the terminal, and fuller ones for the sections below them.</summary>
internal sealed class AnswerSection
{
    private static readonly Room FirstScreen = new(24, 125), Below = new(60, 280);

    private readonly Dictionary<Topic, double> shown = [];
    private readonly Page page;

    /// <summary>Reads the rows, and writes the answers.</summary>
    public AnswerSection(Page page, ResultsDatabase database)
    {
        this.page = page;
        foreach (ResultTable table in database.Tables.Except([TableCatalogue.Distribution, TableCatalogue.Quantile]))
        {
            string[] columns = [.. table.Columns.Select(column => column.Name).Intersect(Row.Columns)];
            var places = columns.Index().ToDictionary(column => column.Item, column => column.Index);
            string limit = table == TableCatalogue.Size ? "" : $"LIMIT {Answer.MostRows + 1}";
            foreach (object?[] values in database.Read($"SELECT {string.Join(", ", columns)} FROM {table.Name} {limit}"))
                Answer.Add(table.Name, new Row(values, (_, column) => places.TryGetValue(column, out int place) ? values[place] : null));
        }

        foreach (Topic topic in Answer.Questions)
        {
            if (Answer.Table(topic, FirstScreen) is not { } table)
                continue;
            shown[topic] = table.Share;
            page.Answer(ToHtml(table));
        }
    }

    public Answer Answer { get; } = new();

    /// <summary>Adds the table on a topic, if it shows more than the answers did.</summary>
    public void AddMore(Topic topic, string? heading = null)
    {
        double share = shown.GetValueOrDefault(topic, -1);
        if (share == 1 || Answer.Table(topic, Below) is not { } table || table.Share <= share)
            return;

        if (heading is not null)
            page.Heading(heading);
        page.Add(ToHtml(table));
    }

    private static Html ToHtml(Exhibit table)
    {
        static Html Cell(Entry entry) => entry.Mark == "" ? Html.Of($"{entry.Text}")
            : entry.Mark == Entry.Best ? Html.Of($"<strong>{entry.Text}</strong><span class='mark'>{entry.Mark}</span>")
            : Html.Of($"{entry.Text}<span class='mark'>{entry.Mark}</span>");
        static Html Label(string text) => Html.Of($"<span class='label'>{text}</span>");
        var lines = table.Lines.Select((line, i) => table.Labels(i).Select(Label).Concat(line.Entries.Select(Cell)));
        Html caption = Html.Of($"<strong>{table.Title}</strong>{Words.Aside(table.Setting)}");
        Html notes = Html.Of($"<p class='notes'>{string.Join(' ', table.Notes)}</p>");
        return Html.Join([Html.Table(caption, table.Headings, lines, table.LabelCount), notes]);
    }
}
