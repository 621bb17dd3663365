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
    private const long Fraction = (1L << 52) - 1;

    public TableSampler Create<V>()
        where V : unmanaged, ILanes<V, double> => new Kernel<V>(block, key);

    /// <summary>
    /// Tables k! and 1/k! for k ≤ n as doubles whose exponent has no bias and wraps around. The wraps cancel in any product
    /// that is itself of ordinary size.
    /// </summary>
    private static AlignedBuffer<double> Factorials(int n)
    {
        var table = new AlignedBuffer<double>(2 * (n + 1));
        double mantissa = 1;
        for (long k = 0, exponent = 0; k <= n; mantissa *= ++k)
        {
            exponent += Math.ILogB(mantissa);
            mantissa = Math.ScaleB(mantissa, -Math.ILogB(mantissa));
            table.Span[(int)k] = Wrapped(mantissa, exponent);
            table.Span[(int)k + n + 1] = Wrapped(1 / mantissa, -exponent);
        }

        return table;

        static double Wrapped(double value, long exponent) =>
            BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) & Fraction) | (exponent + Math.ILogB(value)) << 52);
    }

    private sealed class Kernel<V>(TableBlock block, RandomKey key) : TableSampler
        where V : unmanaged, ILanes<V, double>
    {
        private readonly Philox generator = Philox.Create(key);
        private readonly AlignedBuffer<int> words = new(Philox.WordsPerBlock * block.Size);
        private readonly AlignedBuffer<double> factorials = Factorials((int)block.N), pool = new(block.Size), starts = new(2 * block.Size);

        /// <summary>Lifts the probabilities by more than rounding can lower their sum, so that every search ends.</summary>
        private readonly double lift = 1 + Math.ScaleB(block.N + 16.0, -49);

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
                    Start(block.Cell(lastRow, j), rowLeft);
                    Search(words.Span[(word % Philox.WordsPerBlock * block.Size)..], block.Cell(lastRow, j), rowLeft, block.Cell(i, j));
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

        [MethodImpl(Inline)]
        private static void Multiply(ref V mantissa, ref V exponent, ref double table, V count)
        {
            V factor = V.Gather(ref table, TableBlock.Index(count));
            mantissa *= (factor & V.OfBits(Fraction)) | V.Of(1);
            exponent = V.AddBits(exponent, factor & V.OfBits(~Fraction));
        }

        /// <summary>The count nearest the mean, and its probability by Cochran's (1952) formula 12.</summary>
        [MethodImpl(Pass)]
        private void Start(Span<double> columnLeft, Span<double> rowLeft)
        {
            Span<V> pools = TableBlock.Lanes<V>(pool.Span), columns = TableBlock.Lanes<V>(columnLeft), rows = TableBlock.Lanes<V>(rowLeft);
            Span<V> start = TableBlock.Lanes<V>(starts.Span);
            ref double over = ref factorials.Span[0];
            ref double under = ref factorials.Span[factorials.Length / 2];
            for (int k = 0; k < pools.Length; k++)
            {
                V n = pools[k], c = columns[k], r = rows[k], whole = V.Of(1L << 52);
                V x = c * r / V.Max(n, V.Of(1)) + whole - whole, mantissa = V.Of(lift), exponent = V.OfBits(0);
                Multiply(ref mantissa, ref exponent, ref over, c);
                Multiply(ref mantissa, ref exponent, ref over, r);
                Multiply(ref mantissa, ref exponent, ref over, n - c);
                Multiply(ref mantissa, ref exponent, ref over, n - r);
                Multiply(ref mantissa, ref exponent, ref under, n);
                Multiply(ref mantissa, ref exponent, ref under, x);
                Multiply(ref mantissa, ref exponent, ref under, c - x);
                Multiply(ref mantissa, ref exponent, ref under, r - x);
                Multiply(ref mantissa, ref exponent, ref under, n - c - r + x);
                start[2 * k] = x;
                start[2 * k + 1] = V.AddBits(mantissa, exponent);
            }
        }

        /// <summary>Takes the probabilities of x, x + 1, x − 1, x + 2, … off a uniform number until it is used up.</summary>
        [MethodImpl(Pass)]
        private void Search(Span<int> random, Span<double> columnLeft, Span<double> rowLeft, Span<double> cell)
        {
            Span<V> pools = TableBlock.Lanes<V>(pool.Span), columns = TableBlock.Lanes<V>(columnLeft), rows = TableBlock.Lanes<V>(rowLeft);
            Span<V> start = TableBlock.Lanes<V>(starts.Span), counts = TableBlock.Lanes<V>(cell);
            V zero = V.Of(0), one = V.Of(1);
            for (int k = 0; k < pools.Length; k++)
            {
                V a = start[2 * k], b = columns[k] - a, c = rows[k] - a, d = pools[k] - a - b - c;
                V up = start[2 * k + 1], down = up, step = zero, count = a;
                V u = V.Fma(V.Convert(random[(k * V.Count)..]), V.Of(1.0 / (1L << 32)), V.Of(0.5 + 0.5 / (1L << 32))) - up;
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
