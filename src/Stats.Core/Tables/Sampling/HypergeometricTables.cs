using System.Runtime.CompilerServices;
using Eksq.Stats.Simulation;
using Eksq.Stats.Simulation.Lanes;
using static Eksq.Stats.Simulation.Lanes.Jit;

namespace Eksq.Stats.Tables.Sampling;

/// <summary>
/// Tables with given totals, by Patefield's (1981) method: each cell is hypergeometric given those before it, and is
/// drawn by inversion outward from its mean. A cell takes one random word, so its probabilities are right to 2⁻³².
/// </summary>
internal sealed class HypergeometricTables(TableBlock block, RandomKey key) : IKernelFactory<double, TableSampler>
{
    private const int FractionBits = 56;

    /// <summary>Roughly the nanoseconds that a table takes.</summary>
    public static double Cost(int rows, int columns, long n) =>
        (rows - 1) * (columns - 1) * (12 + 1.8 * Math.Sqrt((double)n / rows / columns));

    public TableSampler Create<V>()
        where V : unmanaged, ILanes<V, double> => new Kernel<V>(block, key);

    private sealed class Kernel<V>(TableBlock block, RandomKey key) : TableSampler
        where V : unmanaged, ILanes<V, double>
    {
        private readonly Philox generator = Philox.Create(key);
        private readonly AlignedBuffer<int> words = new(Philox.WordsPerBlock * block.Size);
        private readonly long[] logFactorials = LogFactorials.UpTo(block.N, FractionBits);
        private readonly AlignedBuffer<double> pool = new(block.Size), chances = new(block.Size);

        /// <summary>Lifts the probabilities by more than rounding can lower their sum, so that every search ends.</summary>
        private readonly double lift = 1 + Math.ScaleB(block.N + 16.0, -47);

        /// <summary>What is left of the totals is kept in the last row and the last column, whose counts it becomes.</summary>
        [MethodImpl(Pass)]
        public override void Draw(long first, CancellationToken cancellation)
        {
            int lastRow = block.Rows - 1, lastColumn = block.Columns - 1, word = 0;
            for (int j = 0; j <= lastColumn; j++)
                block.Total(block.Rows + j).CopyTo(block.Cell(lastRow, j));

            for (int i = 0; i < lastRow; i++)
            {
                Span<double> rowLeft = block.Cell(i, lastColumn);
                block.Total(i).CopyTo(rowLeft);
                pool.Span.Clear();
                for (int j = 0; j <= lastColumn; j++)
                    Add(pool.Span, block.Cell(lastRow, j), V.Of(1));

                for (int j = 0; j < lastColumn; j++, word++)
                {
                    if (word % Philox.WordsPerBlock == 0)
                        generator.Fill(first, block.Size, word / Philox.WordsPerBlock, words.Span);
                    Start(block.Cell(lastRow, j), rowLeft, block.Cell(i, j));
                    Span<int> random = words.Span[(word % Philox.WordsPerBlock * block.Size)..];
                    Search(random, block.Cell(lastRow, j), rowLeft, block.Cell(i, j));
                }

                Add(block.Cell(lastRow, lastColumn), rowLeft, V.Of(-1));
            }
        }

        [MethodImpl(Inline)]
        private static void Add(Span<double> to, Span<double> from, V times)
        {
            Span<V> sums = TableBlock.Lanes<V>(to), terms = TableBlock.Lanes<V>(from);
            for (int k = 0; k < sums.Length; k++)
                sums[k] += terms[k] * times;
        }

        /// <summary>The count nearest the mean, and its probability by Cochran's (1952) formula 12.</summary>
        [MethodImpl(Pass)]
        private void Start(Span<double> columnLeft, Span<double> rowLeft, Span<double> cell)
        {
            Span<double> pools = pool.Span, logs = chances.Span;
            for (int k = 0; k < cell.Length / V.Count; k++)
            {
                V product = TableBlock.Lanes<V>(columnLeft)[k] * TableBlock.Lanes<V>(rowLeft)[k];
                V mean = product / V.Max(TableBlock.Lanes<V>(pools)[k], V.Of(1));
                TableBlock.Lanes<V>(cell)[k] = mean + V.Of(1L << 52) - V.Of(1L << 52);
            }

            // Nine plain loads a lane are quicker than nine gathers.
            long[] f = logFactorials;
            for (int lane = 0; lane < cell.Length; lane++)
            {
                int n = TableBlock.Whole(pools[lane]), c = TableBlock.Whole(columnLeft[lane]);
                int r = TableBlock.Whole(rowLeft[lane]), x = TableBlock.Whole(cell[lane]);
                logs[lane] = f[c] + f[r] + f[n - c] + f[n - r] - f[n] - f[x] - f[c - x] - f[r - x] - f[n - c - r + x];
            }

            foreach (ref V chance in TableBlock.Lanes<V>(logs))
                chance = Real<V, double>.Exp(chance * V.Of(1.0 / (1L << FractionBits))) * V.Of(lift);
        }

        /// <summary>Takes the probabilities of x, x + 1, x − 1, x + 2, … off a uniform number until it is used up.</summary>
        [MethodImpl(Pass)]
        private void Search(Span<int> random, Span<double> columnLeft, Span<double> rowLeft, Span<double> cell)
        {
            Span<V> columns = TableBlock.Lanes<V>(columnLeft), rows = TableBlock.Lanes<V>(rowLeft);
            Span<V> pools = TableBlock.Lanes<V>(pool.Span), start = TableBlock.Lanes<V>(chances.Span), counts = TableBlock.Lanes<V>(cell);
            V zero = V.Of(0), one = V.Of(1);
            for (int k = 0; k < pools.Length; k++)
            {
                V a = counts[k], b = columns[k] - a, c = rows[k] - a, d = pools[k] - a - b - c;
                V up = start[k], down = up, step = zero, count = a;
                V u = Uniform<V>(random[(k * V.Count)..]) - up;
                while (V.CountLess(zero, u) > 0)
                {
                    V upward = (b - step) * (c - step), downward = (a - step) * (d - step);
                    step += one;
                    V upUnder = (a + step) * (d + step), downUnder = (b + step) * (c + step), both = one / (upUnder * downUnder);
                    up *= upward * downUnder * both;
                    down *= downward * upUnder * both;
                    count = V.IfLess(zero, u, a + step, count);
                    u -= up;
                    count = V.IfLess(zero, u, a - step, count);
                    u -= down;
                }

                counts[k] = count;
                pools[k] -= columns[k];
                columns[k] -= count;
                rows[k] -= count;
            }
        }
    }
}
