using Eksq.Submitter.Output;
using Eksq.Submitter.Results;

namespace Eksq.Submitter.Query;

/// <summary>What <c>eksq query</c> prints without SQL: the tables and their columns.</summary>
internal static class TableListing
{
    /// <summary>A row for each column of each table, for programs.</summary>
    public static RowSet Rows(ResultsDatabase database) => new(
        ["table", "column", "type", "description"],
        database.Tables.SelectMany(
            table => table.Columns.Select(column => new object?[] { table.Name, column.Name, column.SqlType, column.Description })));

    /// <summary>The same for people, with each column described once.</summary>
    public static void Write(TextWriter output, ResultsDatabase database, int width)
    {
        HashSet<(string, string)> described = [];
        foreach (ResultTable table in database.Tables)
        {
            long rows = (long)database.Read($"SELECT count(*) FROM {table.Name}").Single()[0]!;
            output.WriteLine($"{table.Name} ({Values.Count(rows, "row")}). {table.Description}.");

            var byNovelty = table.Columns.ToLookup(column => described.Add((column.Name, column.Description)));
            foreach (Column column in byNovelty[true])
                output.WriteLine($"  {column.Name,-21} {column.SqlType,-8} {column.Description}");
            foreach (var (index, line) in TextTable.Wrap(byNovelty[false].Select(column => column.Name), width - 13).Index())
                output.WriteLine($"  {(index == 0 ? "As above:" : ""),-10} {line}");
            output.WriteLine();
        }
    }
}
