using Eksq.Stats.Results;
using Eksq.Stats.Studies;

namespace Eksq.Submitter.Reproduce;

/// <summary>A paper whose printed figures eksq can recompute.</summary>
internal abstract class Paper
{
    private readonly Dictionary<string, ResultTables> studies = [];

    /// <summary>As the user types it, and as its file in Printed/ is called.</summary>
    public abstract string Name { get; }

    public abstract int Year { get; }

    public abstract string Title { get; }

    protected CancellationToken Cancellation { get; private set; }

    public static IReadOnlyList<Paper> All() =>
        [new WeibullPaper(), new CochranPaper(), new WilsonHilfertyPaper(), new CanalPaper(), new AbramowitzStegunPaper()];

    public IReadOnlyList<ComparedTable> Reproduce(CancellationToken cancellation)
    {
        Cancellation = cancellation;
        return
        [
            .. PrintedTable.Read(Name).Select(table =>
                new ComparedTable(this, table, [.. table.Figures.Select(figure => new Comparison(figure, Recompute(figure)))])),
        ];
    }

    protected static Recomputed Unknown(Figure figure) => throw new InvalidOperationException($"Nothing recomputes {figure}.");

    protected abstract Recomputed Recompute(Figure figure);

    /// <summary>The results of a study, written as a user would write it. It runs once, on all cores.</summary>
    protected ResultTables Run(FormattableString study)
    {
        string text = FormattableString.Invariant(study);
        return studies.TryGetValue(text, out ResultTables? results) ? results : studies[text] = Study.Parse(text).Run(Cancellation);
    }
}

/// <summary>A printed table with each of its figures recomputed.</summary>
internal sealed record ComparedTable(Paper Paper, PrintedTable Table, IReadOnlyList<Comparison> Comparisons);
