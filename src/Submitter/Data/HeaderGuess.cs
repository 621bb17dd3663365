namespace Eksq.Submitter.Data;

/// <summary>Finds the row that names a text's columns, and where its data start.</summary>
/// <remarks>A doubtful row is taken for data: a title is then refused with its line, whereas a value would be lost unseen.</remarks>
internal static class HeaderGuess
{
    private const int MaxTitleRows = 40;

    /// <summary>The header, if there is one, and the index of the first row of data.</summary>
    public static (Row? Header, int FirstData) Of(Row[] rows, Separator separator, ReadOptions options)
    {
        if (options.HeaderLine == 0)
            return (null, 0);

        Row[] numeric = [.. rows.Where(row => row.HasNumber)];
        int width = (numeric.Length > 0 ? numeric : rows).CountBy(row => row.Extent).MaxBy(pair => (pair.Value, pair.Key)).Key;
        int at = options.HeaderLine > 0 ? 0
            : Named(rows, options.Columns) ?? (numeric.Length > 0 ? AboveNumbers(rows, width, options.Kind) : AboveText(rows, width));
        if (at < 0)
            return (null, 0);

        Row header = rows[at];
        if (at + 1 == rows.Length)
            return (header, at + 1);

        if (header.Cells.Length == width - 1 && LacksCorner(rows[(at + 1)..], separator, width, options.Kind))
            header = header with { Cells = ["", .. header.Cells] };
        else if (options.HeaderLine is null && header.Filled == 1 && width > 1 && IsTitle(header, width, options))
            return (null, at + 1);

        return (header, at + 2 < rows.Length && IsUnits(rows[at + 1], rows[at + 2]) ? at + 2 : at + 1);
    }

    /// <summary>Whether numbers could name classes, as doses and years do: they rise.</summary>
    public static bool Rises(IEnumerable<string> cells)
    {
        double[] values = [.. cells.Select(CellNumber.Of).Select(n => double.IsNaN(n.WithPoint) ? n.WithComma : n.WithPoint)];
        return values.Length > 0 && !double.IsNaN(values[0]) && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
    }

    // The fullest of the first rows with the name: a title or a row of group names may have it too.
    private static int? Named(Row[] rows, string? columns)
    {
        string[] names = columns is null ? []
            : [.. columns.Split(',', StringSplitOptions.TrimEntries).Append(columns).Where(CellNumber.IsText)];
        bool Names(Row row) => row.Cells.Any(cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase));

        int first = Array.FindIndex(rows, Names);
        return first < 0 || names is ["all", ..] ? null
            : rows.Index().Skip(first).TakeWhile((row, i) => i == 0 || !row.Item.HasNumber)
                .Where(row => Names(row.Item)).MaxBy(row => row.Item.Filled).Index;
    }

    // A header is fuller than every row above it, or as full as the titles and directly below them.
    private static int AboveNumbers(Row[] rows, int width, DataKind kind)
    {
        int last = Array.FindLastIndex(rows, row => row.HasNumber), at = -1, fullest = 0;
        bool belowNumbers = false;
        for (int i = 0; i < Math.Min(last, MaxTitleRows); i++)
        {
            Row row = rows[i];
            bool hasEmptyCorner = row[0] is "" && row.Filled == width - 1 && i == at + 1 && fullest < width;
            int filled = hasEmptyCorner ? width : Math.Min(width, row.Filled);
            bool isHeader = row.HasNumber
                ? filled > fullest && NamesByNumbers(row, rows[i + 1], kind)
                : (filled > fullest && !IsSpoiltValue(row, rows[i + 1]))
                    || (filled == fullest && !belowNumbers && (at < 0 || MayBeTitle(rows[at], row, width))
                        && !HasDigitOrGap(row, rows[last]) && !IsUnits(row, rows[i + 1]));
            if (isHeader)
                at = i;
            belowNumbers |= row.HasNumber;
            fullest = Math.Max(fullest, filled);
        }

        return at;
    }

    // Of two full rows of words, one right under the other, the second may be data such as "A1,pending".
    private static bool MayBeTitle(Row upper, Row lower, int width) =>
        width == 1 || upper.Extent != width || lower.Line > upper.Line + 1;

    // The first full row that no blank line parts from the rest, unless its words recur below it.
    private static int AboveText(Row[] rows, int width)
    {
        int at = Array.FindIndex(rows, row => row.Extent >= width);
        if (at + 2 < rows.Length && rows[at + 1].Line > rows[at].Line + 1 && rows[at + 2].Line == rows[at + 1].Line + 1
            && !Recurs(rows, at + 1))
        {
            at++;
        }

        return !Recurs(rows, at) ? at : at - 1;
    }

    private static bool Recurs(Row[] rows, int at) =>
        rows.Skip(at + 1).Any(row => row.Cells.Where((cell, column) => cell.Length > 0 && cell == rows[at][column]).Any());

    // ",1,2,3" or "dose,0,1,2+".
    private static bool NamesByNumbers(Row row, Row next, DataKind kind)
    {
        string[] numbers = [.. row.Cells.Skip(1).TakeWhile(cell => CellNumber.Of(cell).IsNumber)];
        string after = row[numbers.Length + 1];
        return Rises(numbers) && !CellNumber.Of(row[0]).IsNumber
            && ((row[0] is "" && next[0] is not "" && (kind != DataKind.Sample || numbers[0] == "0"))
                || (kind != DataKind.Sample && (Labels.IsOpenClass(after) || Labels.IsTotal(after))));
    }

    // "12.5h", ">100" or "NA" at the top of a single column of numbers.
    private static bool IsSpoiltValue(Row row, Row next) =>
        row.Extent == next.Extent
        && next.Cells.Index().Where(cell => CellNumber.Of(cell.Item).IsNumber).ToArray() is [var only]
        && row[only.Index] is { Length: > 0 } text
        && (CellNumber.IsMissing(text) || (!text.Contains(' ') && (text[0] == '#' || IsFigure(text))));

    private static bool HasDigitOrGap(Row row, Row data) => data.Cells.Index()
        .Where(cell => CellNumber.Of(cell.Item).IsNumber)
        .Select(cell => row[cell.Index])
        .Any(text => CellNumber.IsMissing(text) || text is ['#', ..] || text.Split(' ').Any(IsFigure));

    // "12", ">12", "12h" or "Inf", but not "x1".
    private static bool IsFigure(string word) =>
        (word.Any(char.IsDigit) && !char.IsLetter(word[0])) || word.TrimStart('-', '+').ToUpperInvariant() is "INF" or "INFINITY";

    // "(h)" or "[MPa]" over numbers, or any short word there in a row that leaves the labels blank.
    private static bool IsUnits(Row row, Row next)
    {
        if (row.HasNumber || !next.HasNumber)
            return false;

        string[] overText = [.. next.Cells.Index().Where(cell => CellNumber.IsText(cell.Item)).Select(cell => row[cell.Index])];
        return Array.TrueForAll(row.Cells, cell => cell is "" or ['(' or '[', .., ')' or ']'])
            || (overText.Length > 0 && Array.TrueForAll(overText, cell => cell is "" or "-")
                && Array.TrueForAll(row.Cells, cell => cell is "-" or "" || (cell.Length <= 8 && !CellNumber.IsMissing(cell))));
    }

    // R's write.table leaves out the cell above the row names. With commas, a sample's split decimals look the same.
    private static bool LacksCorner(Row[] data, Separator separator, int width, DataKind kind) =>
        (separator != Separator.Comma || (kind == DataKind.Table && width > 2))
        && (Columns.CountsRows(data, 0) || data.All(row => CellNumber.IsText(row[0])));

    private static bool IsTitle(Row row, int width, ReadOptions options) =>
        row[0] is not ""
        && !row[0].Equals(options.Columns, StringComparison.OrdinalIgnoreCase)
        && (row.Cells.Length < width || width > 2);
}
