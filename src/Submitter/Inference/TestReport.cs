using Eksq.Stats.Inference;
using Eksq.Submitter.Data;

namespace Eksq.Submitter.Inference;

/// <summary>An analysis, with what only the command knows: where the data came from and what they are called.</summary>
internal sealed record TestReport(DataKind Kind, Analysis Analysis)
{
    /// <summary>The file and its columns; null for data from flags.</summary>
    public string? Source { get; init; }

    public long Missing { get; init; }

    /// <summary>Of the classes, or of a table's rows; "" where there is none.</summary>
    public string[] Labels { get; init; } = [];

    public string[] ColumnLabels { get; init; } = [];

    /// <summary>What the counts were compared with: "equal probabilities".</summary>
    public string? Against { get; init; }

    public SampleHypothesis? Hypothesis { get; init; }

    public Sided Sided { get; init; }

    public ulong Seed { get; init; }

    /// <summary>The notes on the flags, on the file and on the analysis.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
