using System.Runtime.CompilerServices;
using Eksq.Stats.Simulation.Lanes;
using Eksq.Stats.Statistics;
using static Eksq.Stats.Simulation.Lanes.Jit;

namespace Eksq.Stats.Tables.Sampling;

/// <summary>Computes a statistic for each table in a block, with expected counts from the table's own margins.</summary>
internal abstract class TableScorer
{
    public static TableScorer Create(Statistic statistic, TableBlock block) =>
        statistic is not OutcomeProbability ? VectorWidth.Create(new Factory(statistic, block))
        : block.N <= LogFactorials.Limit ? new ByFactorials(block)
        : new OneByOne(statistic, block);

    /// <summary>Roughly the nanoseconds that a table takes.</summary>
    public static double Cost(Statistic statistic, int cells, long n) => cells * statistic switch
    {
        OutcomeProbability => n <= LogFactorials.Limit ? 2 : 100,
        Pearson => 1,
        CressieRead => 7,
        _ => 3,
    };

    /// <summary>T for each table; NaN where a margin is empty. The values last until the next call.</summary>
    public abstract Span<double> Score();

    private sealed class Factory(Statistic statistic, TableBlock block) : IKernelFactory<double, TableScorer>
    {
        public TableScorer Create<V>()
            where V : unmanaged, ILanes<V, double> => statistic switch
            {
                Pearson => new Sum<V, PearsonTerm<V>>(block, default),
                Neyman => new Sum<V, NeymanTerm<V>>(block, default),
                FreemanTukey => new Sum<V, FreemanTukeyTerm<V>>(block, default),
                LikelihoodRatioG => new Sum<V, DevianceTerm<V>>(block, default),
                CressieRead power => new Sum<V, PowerTerm<V>>(block, new(power.Lambda)),
                OneSidedFisher fisher => new SignedRoot<V>(block, fisher.Greater ? 1 : -1),
                TableLogRatio ratio => new Linear<V>(block, ratio.Weights),
                _ => throw new ArgumentException($"{statistic.Name} is not a statistic of tables."),
            };
    }

    private sealed class Sum<V, TTerm>(TableBlock block, TTerm term) : TableScorer
        where V : unmanaged, ILanes<V, double>
        where TTerm : struct, ICellTerm<V>
    {
        private readonly AlignedBuffer<double> values = new(block.Size);
        private readonly AlignedBuffer<(V Total, V Reciprocal)> lines = new(block.Rows + block.Columns);

        [MethodImpl(Pass)]
        public override Span<double> Score()
        {
            TTerm rule = term;
            Span<V> sums = TableBlock.Lanes<V>(values.Span);
            ReadOnlySpan<V> data = TableBlock.Lanes<V>(block.All);
            Span<(V Total, V Reciprocal)> totals = lines.Span, rows = totals[..block.Rows], columns = totals[block.Rows..];
            V n = V.Of(block.N), perN = V.Of(1.0 / block.N), one = V.Of(1);
            for (int k = 0; k < sums.Length; k++)
            {
                V sum = V.Of(0), least = n;
                for (int line = 0; line < totals.Length; line++)
                {
                    V total = totals[line].Total = data[(block.Cells + line) * sums.Length + k];
                    totals[line].Reciprocal = one / total;
                    least = V.Min(least, total);
                }

                int at = k;
                foreach (ref (V Total, V Reciprocal) row in rows)
                {
                    foreach (ref (V Total, V Reciprocal) column in columns)
                    {
                        // v n − r c is exact, so a count that meets its expectation has no excess at all.
                        V count = data[at], product = row.Total * column.Total;
                        V gap = V.Fma(count, n, -product) - V.Fma(row.Total, column.Total, -product);
                        sum += rule.Of(count, gap * perN, gap * (row.Reciprocal * column.Reciprocal));
                        at += sums.Length;
                    }
                }

                sums[k] = V.IfLess(least, one, V.Of(double.NaN), sum);
            }

            return values.Span;
        }
    }

    /// <summary>−ln of Cochran's (1952) formula 12: ln n! + Σ ln v! − Σ ln r! − Σ ln c!.</summary>
    private sealed class ByFactorials(TableBlock block) : TableScorer
    {
        /// <summary>T is below n ln √cells, and so below 2¹⁹.</summary>
        private const int FractionBits = 44;

        private readonly long[] logFactorials = LogFactorials.UpTo(block.N, FractionBits);
        private readonly double[] values = new double[block.Size];

        [MethodImpl(Pass)]
        public override Span<double> Score()
        {
            ReadOnlySpan<double> counts = block.All[..(block.Cells * block.Size)], totals = block.All[counts.Length..];
            long[] f = logFactorials;
            for (int lane = 0, size = values.Length; lane < size; lane++)
            {
                long sum = f[^1];
                bool empty = false;
                for (int at = lane; at < counts.Length; at += size)
                    sum += f[TableBlock.Whole(counts[at])];
                for (int at = lane; at < totals.Length; at += size)
                {
                    int total = TableBlock.Whole(totals[at]);
                    (sum, empty) = (sum - f[total], empty | total == 0);
                }

                values[lane] = empty ? double.NaN : sum * (1.0 / (1L << FractionBits));
            }

            return values;
        }
    }

    /// <summary>±(ad − bc) √(n / r₁ r₂ c₁ c₂), which is 0/0 where a margin is empty.</summary>
    private sealed class SignedRoot<V>(TableBlock block, double sign) : TableScorer
        where V : unmanaged, ILanes<V, double>
    {
        private readonly AlignedBuffer<double> values = new(block.Size);

        [MethodImpl(Pass)]
        public override Span<double> Score()
        {
            Span<V> roots = TableBlock.Lanes<V>(values.Span);
            ReadOnlySpan<V> data = TableBlock.Lanes<V>(block.All);
            for (int k = 0, step = roots.Length; k < step; k++)
            {
                V a = data[k], b = data[step + k], c = data[2 * step + k], d = data[3 * step + k];
                roots[k] = V.Of(sign) * V.Fma(a, d, -(b * c)) * V.Sqrt(V.Of(block.N) / ((a + b) * (c + d) * ((a + c) * (b + d))));
            }

            return values.Span;
        }
    }

    private sealed class Linear<V>(TableBlock block, double[] weights) : TableScorer
        where V : unmanaged, ILanes<V, double>
    {
        private readonly AlignedBuffer<double> values = new(block.Size);

        [MethodImpl(Pass)]
        public override Span<double> Score()
        {
            values.Span.Clear();
            Span<V> sums = TableBlock.Lanes<V>(values.Span);
            for (int cell = 0; cell < weights.Length; cell++)
            {
                Span<V> counts = TableBlock.Lanes<V>(block.Cell(cell));
                for (int k = 0; k < sums.Length; k++)
                    sums[k] += V.IfLess(V.Of(0), counts[k], counts[k] * V.Of(weights[cell]), V.Of(0));
            }

            return values.Span;
        }
    }

    private sealed class OneByOne(Statistic statistic, TableBlock block) : TableScorer
    {
        private readonly TableScore score = new(statistic, Margins.Scratch(block.Rows, block.Columns, block.N));
        private readonly Margins totals = Margins.Scratch(block.Rows, block.Columns, block.N);
        private readonly long[] counts = new long[block.Cells];
        private readonly double[] values = new double[block.Size];

        public override Span<double> Score()
        {
            for (int lane = 0; lane < values.Length; lane++)
            {
                block.ReadTotals(lane, totals);
                block.ReadCounts(lane, counts);
                values[lane] = totals.HasEmpty ? double.NaN : score.For(totals).Of(counts);
            }

            return values;
        }
    }
}
