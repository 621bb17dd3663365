using Eksq.Stats.Laws;

namespace Eksq.Stats.Work;

/// <summary>A task's outcome in the memory of the thread that computes it. It gives laws without being encoded.</summary>
internal interface ILiveOutcome
{
    /// <summary>Roughly the length of what <see cref="Encode"/> gives.</summary>
    long Bytes { get; }

    /// <summary>Computes what a round of some replicates adds to it.</summary>
    void Reach(long replicates, CancellationToken cancellation);

    Law[] Laws();

    byte[] Encode();
}

/// <summary>An exact law, which the first round computes.</summary>
internal sealed class LiveLaw(ExactMethod method, int valueBytes) : ILiveOutcome
{
    private Law? law;

    public long Bytes => (long)valueBytes * law!.Values.Length;

    public void Reach(long replicates, CancellationToken cancellation) => law ??= method.Compute(cancellation);

    public Law[] Laws() => [law!];

    public byte[] Encode() => LawCodec.Encode(law!);
}

/// <summary>The tallies of a simulation's first replicates.</summary>
internal sealed class LiveTallies(SimulationTask task) : ILiveOutcome
{
    private ChunkRunner? runner;
    private Tally[] tallies = [];
    private long done;

    public long Bytes => task.ValueBytes * tallies.Sum(tally => (long)tally.Entries.Count);

    public void Reach(long replicates, CancellationToken cancellation)
    {
        // Most cells have one round, so a simulator's tables are kept only once a second has come.
        ChunkRunner used = done == 0 ? task.CreateRunner() : runner ??= task.CreateRunner();
        Tally[] more = used.Simulator.Run(done, replicates - done, cancellation);
        (tallies, done) = (done == 0 ? more : [.. tallies.Zip(more, Tally.Merge)], replicates);
    }

    public Law[] Laws() => Array.ConvertAll(tallies, tally => tally.ToLaw());

    public byte[] Encode() => LawCodec.Encode(tallies);
}
