using Eksq.Stats.Results;

namespace Eksq.Stats.Work;

/// <summary>
/// The work of one cell, and the way from its outcomes to rows. A cell is worked in rounds:
/// run every exact task, bring every simulation task to <see cref="FirstRound"/> replicates, ask
/// <see cref="NextRound"/>, and go on until it answers null.
/// </summary>
internal abstract class CellPlan
{
    /// <summary>
    /// Names the cell, whatever its place in the grid, its alternatives and its replicates: a widened study finds
    /// its earlier work under this key, and then task by task under <see cref="LawTask.Key"/>.
    /// </summary>
    public abstract string Key { get; }

    /// <summary>The tasks, whose keys are distinct. There may be none.</summary>
    public abstract IReadOnlyList<LawTask> Tasks { get; }

    /// <summary>Parts of the cell that cannot exist, each as a sentence with its reason.</summary>
    public virtual IReadOnlyList<string> Skipped => [];

    /// <summary>The replicates that each simulation task has after the first round.</summary>
    public virtual long FirstRound => 0;

    /// <summary>False where the first round is the only one, and <see cref="NextRound"/> need not be asked.</summary>
    public virtual bool IsAdaptive => false;

    /// <summary>The replicates that each simulation task should have next, or null when the cell is finished.</summary>
    /// <param name="replicates">What each has now.</param>
    /// <param name="outcomes">The outcome of each task, in order.</param>
    public virtual long? NextRound(long replicates, IReadOnlyList<byte[]> outcomes) => null;

    /// <summary>The cell's rows, from the final outcome of each task, in order.</summary>
    public abstract ResultTables Rows(IReadOnlyList<byte[]> outcomes);

    /// <summary>Does all the cell's work on the calling thread, and returns the final outcomes.</summary>
    public byte[][] RunHere(CancellationToken cancellation)
    {
        byte[][] outcomes = [.. Tasks.Select(task => (task as ExactTask)?.Run(cancellation) ?? [])];
        long done = 0;
        for (long? round = FirstRound; round is { } wanted; round = IsAdaptive ? NextRound(done, outcomes) : null)
        {
            for (int i = 0; i < outcomes.Length; i++)
            {
                if (Tasks[i] is not SimulationTask simulation)
                    continue;
                byte[] chunk = simulation.CreateRunner().Run(done, wanted - done, cancellation);
                outcomes[i] = done == 0 ? chunk : SimulationTask.Merge(outcomes[i], chunk);
            }

            done = wanted;
        }

        return outcomes;
    }
}
