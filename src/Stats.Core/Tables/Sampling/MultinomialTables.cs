using System.Runtime.CompilerServices;
using Eksq.Stats.Simulation;
using Eksq.Stats.Simulation.Counts;
using Eksq.Stats.Simulation.Lanes;
using static Eksq.Stats.Simulation.Lanes.Jit;

namespace Eksq.Stats.Tables.Sampling;

/// <summary>Tables that are one multinomial sample, or one for each row. Cochran (1952), formulas 9 and 10.</summary>
internal sealed class MultinomialTables(TablePopulation population, TableBlock block, RandomKey key)
    : IKernelFactory<double, TableSampler>
{
    public TableSampler Create<V>()
        where V : unmanaged, ILanes<V, double>
    {
        long[] sizes = population.Fixed == FixedMargins.Rows ? population.Typical().Rows : [population.N];
        return new Kernel<V>(block, [.. population.Means.Chunk(block.Cells / sizes.Length).Select((means, i) =>
            TableSampler.Line(sizes[i], means, sizes.Length, key with { Stream = (uint)i }, block.Size))]);
    }

    private sealed class Kernel<V>(TableBlock block, MultinomialSampler[] samples) : TableSampler
        where V : unmanaged, ILanes<V, double>
    {
        private readonly AlignedBuffer<int> counts = new(block.Cells * block.Size);

        [MethodImpl(Pass)]
        public override void Draw(long first, CancellationToken cancellation)
        {
            int length = counts.Length / samples.Length;
            for (int i = 0; i < samples.Length; i++)
                samples[i].Draw(first, counts.Span.Slice(i * length, length));

            for (int line = 0; line < block.Rows + block.Columns; line++)
                block.Total(line).Clear();
            for (int cell = 0; cell < block.Cells; cell++)
            {
                (int i, int j) = Math.DivRem(cell, block.Columns);
                Span<V> to = TableBlock.Lanes<V>(block.Cell(cell));
                Span<V> row = TableBlock.Lanes<V>(block.Total(i)), column = TableBlock.Lanes<V>(block.Total(block.Rows + j));
                ReadOnlySpan<int> from = counts.Span.Slice(cell * block.Size, block.Size);
                for (int k = 0; k < to.Length; k++)
                {
                    V count = to[k] = V.Convert(from[(k * V.Count)..]);
                    row[k] += count;
                    column[k] += count;
                }
            }
        }
    }
}
