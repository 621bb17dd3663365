using System.Numerics;
using System.Runtime.CompilerServices;
using Eksq.Stats.Simulation.Lanes;
using static Eksq.Stats.Simulation.Lanes.Jit;

namespace Eksq.Stats.Simulation.Counts;

/// <summary>
/// Places the observations one by one with an alias table, for many classes. One word picks the column and a second
/// meets its threshold, so even the smallest probabilities keep their relative precision.
/// </summary>
internal sealed class ObservationMultinomial : MultinomialSampler
{
    public const double CostPerObservation = 2.5;

    private const int Tile = 16;

    private readonly int n, block;
    private readonly Philox generator;
    private readonly AlignedBuffer<int> words;
    private readonly (uint Threshold, int Alias)[] table;

    public ObservationMultinomial(int n, double[] probabilities, RandomKey key, int block)
    {
        (this.n, this.block) = (n, block);
        generator = Philox.Create(key);
        words = new AlignedBuffer<int>(2 * Tile * block);
        int columns = (int)BitOperations.RoundUpToPowerOf2((uint)probabilities.Length);
        long[] mass = new long[columns];
        int[] aliases = new int[columns];
        AliasTable.Pair(probabilities, 1L << 32, mass, aliases);
        table = [.. mass.Zip(aliases, (kept, alias) => ((uint)kept, alias))];
    }

    [MethodImpl(Pass)]
    public override void Draw(long first, Span<int> counts)
    {
        counts.Clear();
        for (int start = 0; start < n; start += Tile)
        {
            ReadOnlySpan<int> classes = DrawTile(first, start);
            for (int row = 0; row < classes.Length; row += block)
            {
                for (int j = 0; j < block; j++)
                    counts[classes[row + j] * block + j]++;
            }
        }
    }

    /// <summary>Sets classes[i · block + j] to the class of observation i in replicate first + j.</summary>
    public void DrawClasses(long first, Span<int> classes)
    {
        for (int start = 0; start < n; start += Tile)
            DrawTile(first, start).CopyTo(classes[(start * block)..]);
    }

    [MethodImpl(Pass)]
    private Span<int> DrawTile(long first, int start)
    {
        int observations = Math.Min(Tile, n - start);
        Span<int> tile = words.Span;
        generator.Fill(first, block, start / 2, tile[..((observations + 1) / 2 * Philox.WordsPerBlock * block)]);
        ReadOnlySpan<(uint Threshold, int Alias)> columns = table;
        for (int i = 0; i < observations; i++)
        {
            Span<int> picks = tile.Slice(2 * i * block, block), trials = tile.Slice((2 * i + 1) * block, block);
            Span<int> classes = tile.Slice(i * block, block);
            for (int j = 0; j < picks.Length; j++)
            {
                int column = picks[j] & (columns.Length - 1);
                (uint threshold, int alias) = columns[column];
                int keep = (int)(((long)(uint)trials[j] - threshold) >> 63); // All ones or zero: a branch here cannot be predicted.
                classes[j] = (column & keep) | (alias & ~keep);
            }
        }

        return tile[..(observations * block)];
    }
}
