using System.Globalization;

namespace Eksq.Submitter.Data;

/// <summary>Tells a sheet's columns of numbers from its columns of labels, and finds those that the user names.</summary>
internal sealed class Columns
{
    private readonly Sheet sheet;

    public Columns(Sheet sheet, DataKind kind)
    {
        this.sheet = sheet;
        for (int column = 0, width = sheet.Width; column < width; column++)
        {
            int numbers = 0, texts = 0;
            foreach (Row row in sheet.Head)
            {
                if (CellNumber.Of(row[column]).IsNumber)
                    numbers++;
                else if (!CellNumber.IsMissing(row[column]) && (row.HasNumber || numbers == 0))
                    texts++;
            }

            if (numbers + texts > 0)
                (numbers >= texts ? Numeric : Text).Add(column);
        }

        if (Numeric is [int first, _, ..] && Text.TrueForAll(column => column > first) && NamesRows(first, kind))
        {
            Numeric.RemoveAt(0);
            Text.Insert(0, first);
        }
    }

    /// <summary>The columns that hold data in numbers.</summary>
    public List<int> Numeric { get; } = [];

    /// <summary>The columns that hold labels or categories.</summary>
    public List<int> Text { get; } = [];

    /// <summary>Whether a column numbers the rows, from 0 or from 1.</summary>
    public static bool CountsRows(IReadOnlyList<Row> rows, int column)
    {
        double first = CellNumber.Of(rows[0][column]).WithPoint;
        return first is 0 or 1 && rows.Index().All(row => CellNumber.Of(row.Item[column]).WithPoint == first + row.Index);
    }

    /// <summary>The columns that a flag names: one name or number, several with commas between, or "all".</summary>
    public int[] Find(string flag, string names)
    {
        if (ByName(flag, names.Trim()) is { } one)
            return [one];
        if (names.Equals("all", StringComparison.OrdinalIgnoreCase))
            return [.. Enumerable.Range(0, sheet.Width).Where(column => sheet.Head.Any(row => CellNumber.Of(row[column]).IsNumber))];

        int[] found =
            [.. names.Split(',', StringSplitOptions.TrimEntries).Select(name => ByName(flag, name) ?? ByNumber(flag, name))];
        return found.Distinct().Count() == found.Length ? found : throw sheet.Refusal($"{flag} {names} names a column twice.");
    }

    public string List(IEnumerable<int> columns) => Problems.Some([.. columns.Select(sheet.Call)]);

    // R and pandas write row numbers in a column without a name.
    private bool NamesRows(int column, DataKind kind) =>
        (sheet.Header is not null && sheet.NameOf(column) is "" && sheet.NameOf(Numeric[1]) is not "")
        || Labels.IsSummary(sheet.Head[^1][column])
        || (kind != DataKind.Sample && sheet.Head.Any(row => Labels.IsOpenClass(row[column])))
        || (kind != DataKind.Table && sheet.Head.Count >= 4 && CountsRows(sheet.Head, column));

    private int? ByName(string flag, string name)
    {
        int[] Matches(StringComparison comparison) => name is "" ? []
            : [.. Enumerable.Range(0, sheet.Header?.Cells.Length ?? 0).Where(c => name.Equals(sheet.NameOf(c), comparison))];

        int[] matches = Matches(StringComparison.Ordinal) is [_, ..] exact ? exact : Matches(StringComparison.OrdinalIgnoreCase);
        return matches switch
        {
            [] => null,
            [int only] => only,
            _ => throw sheet.Refusal(
                $"columns {Problems.Some([.. matches.Select(column => $"{column + 1}")])} are all called {Problems.Quote(name)}. "
                + $"Choose one by its number: {flag} {matches[0] + 1}."),
        };
    }

    private int ByNumber(string flag, string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= sheet.Width
            ? number - 1
            : throw sheet.Refusal(
                $"{flag} is {Problems.Quote(name)}, but "
                + (sheet.Header is null
                    ? $"no header was found. Give a number from 1 to {sheet.Width}, or the header's line with --header."
                    : $"the columns are {List(Enumerable.Range(0, sheet.Width))}. Give one of these names, or its number from 1."));
}
