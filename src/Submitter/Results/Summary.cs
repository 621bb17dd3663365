using Eksq.Stats.Results;
using Eksq.Submitter.Answers;
using Eksq.Submitter.Output;
using Eksq.Submitter.Shell;
using static Eksq.Submitter.Results.TableCatalogue;

namespace Eksq.Submitter.Results;

/// <summary>The answer that ends a run. It is gathered as the rows go by, so nothing is read back.</summary>
internal sealed class Summary
{
    private const int PipedWidth = 120, MostLines = 24;

    private static readonly Func<object, string, object?>[] Readers = [.. All.Select(ReaderOf)];

    private readonly long[] counts = new long[All.Count];
    private readonly Answer answer = new();

    public Caveats Caveats { get; } = new();

    public void Add(ResultTables rows)
    {
        Caveats.Add(rows);
        foreach (var (i, table) in All.Index())
        {
            counts[i] += table.Rows(rows).Count;
            foreach (object row in table == Distribution ? [] : table.Rows(rows))
                answer.Add(table.Name, new Row(row, Readers[i]));
        }
    }

    /// <summary>Prints what was found, and how to see the rest in <paramref name="directory"/>.</summary>
    public void Print(string directory, TextWriter output, int? width = null)
    {
        var room = new Room(MostLines, width ?? PipedWidth);
        foreach (Topic topic in answer.Questions)
            answer.Table(topic, room)?.Print(output, room.Width);
        foreach (string line in Caveats.Sentences().SelectMany(sentence => TextTable.Fold(sentence, room.Width)))
            output.WriteLine(line);

        var filled = All.Zip(counts).Where(table => table.Second > 0).ToList();
        string folder = Terminal.Safe(Values.ShellWord(directory.StartsWith('-') ? Path.Combine(".", directory) : directory));
        if (filled.Count == 0)
        {
            output.WriteLine($"The tables in {folder} have no rows: the study's rules were skipped, or do not apply to its statistics.");
            return;
        }

        string[] written = [.. filled.Select(table => $"{table.First.Name} ({Values.Count(table.Second, "row")})")];
        written[0] = "Wrote " + written[0];
        written[^1] += ". Next:";
        output.WriteLine(string.Join("," + output.NewLine, TextTable.Wrap(written, room.Width - 1)));
        output.WriteLine($"  eksq report {folder}");
        ResultTable main = new[] { SampleSize, Power }.Intersect(filled.Select(table => table.First)).FirstOrDefault(filled[0].First);
        output.WriteLine($"  eksq query {folder} \"SELECT * FROM {main.Name}\"");
    }

    private static Func<object, string, object?> ReaderOf(ResultTable table)
    {
        var columns = table.Columns.ToDictionary(column => column.Name);
        return (row, name) => columns.TryGetValue(name, out Column? column) ? column.Read(row) : null;
    }
}
