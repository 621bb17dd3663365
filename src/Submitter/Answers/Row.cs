using Eksq.Submitter.Output;

namespace Eksq.Submitter.Answers;

/// <summary>A row of a result table, read by column: as a run makes it, or from a folder. A column that it lacks is null.</summary>
/// <param name="record">What holds its values.</param>
/// <param name="read">Finds a column's value in a record. The many rows of a table share it.</param>
internal sealed class Row(object record, Func<object, string, object?> read)
{
    /// <summary>All that answers read.</summary>
    public static readonly string[] Columns =
    [
        "design", "n", "classes", "hypothesis", "hyp_groups", "hyp_rows", "hyp_fixed", "hyp_size", "min_expected", "estimate", "fit",
        "limits", "censoring", "rounding", "alternative", "statistic", "rule", "alpha", "method", "dropped", "size", "power",
        "decision_power", "low", "high", "verdict", "by_construction", "critical_value", "critical_low", "critical_high",
        "lower_critical_value", "lower_critical_low", "lower_critical_high", "target_power", "first_n", "stable_n", "first_n_low",
        "first_n_high", "last_n", "replicates", "df", "approximation", "max_abs_error",
    ];

    public bool IsExact => this["method"] is "exact";

    public TestName Test => TestName.Of(column => this[column]);

    public object? this[string column] => read(record, column);

    /// <summary>A column that is a real number and never null.</summary>
    public double Real(string column) => (double)this[column]!;

    /// <summary>The row with other values in some columns.</summary>
    public Row With(params (string Column, object? Value)[] changes) =>
        new(record, (_, column) =>
            Array.FindIndex(changes, change => change.Column == column) is >= 0 and var i ? changes[i].Value : this[column]);
}
