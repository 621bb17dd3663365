using Eksq.Stats.Results;

namespace Eksq.Submitter.Results;

/// <summary>One of the tables in a results folder.</summary>
/// <param name="Name">Its name in SQL.</param>
/// <param name="Description">What one row is.</param>
/// <param name="Rows">Its share of a cell's rows.</param>
/// <param name="Columns">Its columns, in the file's order.</param>
internal sealed record ResultTable(
    string Name, string Description, Func<ResultTables, IReadOnlyList<object>> Rows, IReadOnlyList<Column> Columns)
{
    public string FileName => Name + ".parquet";

    /// <summary>The file's name until it is whole. Patterns such as <c>*.parquet</c> do not match it.</summary>
    public string PartialFileName => $".{FileName}.partial";

    public Column this[string column] => Columns.First(candidate => candidate.Name == column);
}
