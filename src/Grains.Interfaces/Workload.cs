using Eksq.Stats.Studies;
using Eksq.Stats.Work;

namespace Eksq.Grains;

/// <summary>A study as the scheduler sees it: independent cells, each planned on demand.</summary>
/// <param name="Id">Names it by its content.</param>
/// <param name="Name">The user's name for it.</param>
/// <param name="Cells">The number of cells.</param>
/// <param name="Plan">The plan of a cell, or null if it is skipped.</param>
internal sealed record Workload(string Id, string Name, int Cells, Func<int, CellPlan?> Plan)
{
    public static Workload Parse(string text, bool isTrusted)
    {
        Study study = isTrusted ? Study.Restore(text) : Study.Parse(text);
        return new(study.Id, study.Name, study.CellCount, cell => study.PlanCell(cell, out _));
    }
}

/// <summary>Reads and validates a study. Tests and benchmarks put their own in place of <see cref="Workload.Parse"/>.</summary>
/// <param name="text">The study.</param>
/// <param name="isTrusted">Whether it has passed before, so that the checks which plan its cells can be left out.</param>
internal delegate Workload WorkloadParser(string text, bool isTrusted);
