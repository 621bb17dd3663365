using Eksq.Stats.Numerics;

namespace Eksq.Stats;

/// <summary>The subdivision of X² for an r × c contingency table. Cochran (1952), section 19.</summary>
/// <remarks>A table that is ragged, smaller than 2 × 2 or has an empty margin throws <see cref="ArgumentException"/>.</remarks>
public static class TableComponents
{
    /// <summary>
    /// One part for each 2 × 2 table made of a row against the rows above it and a column against those to its left. Their
    /// expectations come from the whole table's margins, so the (r − 1)(c − 1) parts sum to X² exactly. Lancaster (1949) and
    /// Irwin (1949).
    /// </summary>
    /// <param name="table">The counts, row by row.</param>
    public static IReadOnlyList<Component> LancasterIrwin(IReadOnlyList<IReadOnlyList<long>> table)
    {
        (double[] rows, double[] columns, double[][] residuals) = Deviations(table);
        double[][] across = [.. residuals.Select(row => Scores.Helmert(row, columns))];
        double[][] z = [.. Enumerable.Range(0, columns.Length - 1).Select(j => Scores.Helmert([.. across.Select(row => row[j])], rows))];
        return
        [
            .. from i in Enumerable.Range(0, rows.Length - 1)
               from j in Enumerable.Range(0, columns.Length - 1)
               select new Component($"{Scores.Step("row", "rows", i)}, {Scores.Step("column", "columns", j)}", z[j][i] * z[j][i], 1),
        ];
    }

    /// <summary>
    /// "linear" is nρ², for the correlation ρ of the row and column scores (Yates 1948); with two rows it is the test for a
    /// trend in proportions. "remainder", in a table larger than 2 × 2, makes the sum X².
    /// </summary>
    /// <param name="table">The counts, row by row.</param>
    /// <param name="rowScores">One for each row, not all equal; by default 1, 2, 3, ….</param>
    /// <param name="columnScores">The same for the columns.</param>
    public static IReadOnlyList<Component> Regression(
        IReadOnlyList<IReadOnlyList<long>> table, IReadOnlyList<double>? rowScores = null, IReadOnlyList<double>? columnScores = null)
    {
        (double[] rows, double[] columns, double[][] residuals) = Deviations(table);
        double[] down = Scores.Polynomials(rowScores, rows, 1, nameof(rowScores))[0];
        double[] across = Scores.Polynomials(columnScores, columns, 1, nameof(columnScores))[0];
        double[] rest = [.. residuals.SelectMany(row => row)];
        double z = Scores.Remove([.. down.SelectMany(u => across.Select(v => u * v))], rest);

        var linear = new Component("linear", z * z, 1);
        int left = (rows.Length - 1) * (columns.Length - 1) - 1;
        return left == 0 ? [linear] : [linear, new Component("remainder", Scores.Dot(rest, rest), left)];
    }

    /// <summary>The margins, and the residuals (v − e)/√e, whose squares sum to X².</summary>
    private static (double[] Rows, double[] Columns, double[][] Residuals) Deviations(IReadOnlyList<IReadOnlyList<long>> table)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (table.Count < 2 || table.Any(row => row is null || row.Count < 2 || row.Count != table[0].Count))
            throw new ArgumentException("A table needs at least 2 rows, all of one length, and at least 2 columns.", nameof(table));

        double[] rows = [.. table.Select(row => row.Sum(count => Require.NotNegative(count, nameof(table))))];
        double[] columns = [.. Enumerable.Range(0, table[0].Count).Select(j => table.Sum(row => (double)row[j]))];
        if (rows.Contains(0) || columns.Contains(0))
            throw new ArgumentException("A row or column has the total 0; leave it out.", nameof(table));

        double n = rows.Sum();
        double Residual(long count, double expected) => (count - expected) / Math.Sqrt(expected);
        var residuals = table.Select((row, i) => row.Select((count, j) => Residual(count, rows[i] * columns[j] / n)).ToArray());
        return (rows, columns, [.. residuals]);
    }
}
