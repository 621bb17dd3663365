using Eksq.Stats.Laws;

namespace Eksq.Stats.Simulation;

/// <summary>A simulator that works on whole blocks of replicates, and keeps of each those that were asked for.</summary>
/// <param name="blockSize">The replicates in a block. Blocks start at its multiples.</param>
/// <param name="tallies">A builder for each probe.</param>
internal abstract class BlockSimulator(int blockSize, IReadOnlyList<TallyBuilder> tallies) : ISimulator
{
    protected int BlockSize => blockSize;

    public Tally[] Run(long first, long count, CancellationToken cancellation)
    {
        for (long next = first, end = first + count; next < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            int skip = (int)(next % blockSize), take = (int)Math.Min(blockSize - skip, end - next);
            Draw(next - skip);
            for (int probe = 0; probe < tallies.Count; probe++)
            {
                ReadOnlySpan<double> kept = Score(probe).Slice(skip, take);
                tallies[probe].Add(kept, next);
                CountConditional(probe, kept, skip);
            }

            next += take;
        }

        return [.. tallies.Select(tally => tally.Build())];
    }

    /// <summary>Draws the block of replicates that starts at <paramref name="first"/>.</summary>
    protected abstract void Draw(long first);

    /// <summary>A probe's statistic in each replicate of the block last drawn; NaN where it is undefined.</summary>
    protected abstract ReadOnlySpan<double> Score(int probe);

    /// <summary>
    /// Counts a probe's criteria that have no cut, for the values kept from place <paramref name="skip"/> of the block on.
    /// </summary>
    protected virtual void CountConditional(int probe, ReadOnlySpan<double> kept, int skip)
    {
    }
}
