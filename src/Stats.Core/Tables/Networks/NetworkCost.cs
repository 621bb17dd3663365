using Eksq.Stats.Statistics;

namespace Eksq.Stats.Tables.Networks;

/// <summary>The work in a network, estimated from the numbers of its nodes, arcs and values. Costs are nominal nanoseconds.</summary>
/// <param name="Time">The cost of the walk.</param>
/// <param name="Values">The number of values that it ends with.</param>
/// <param name="Bytes">The most memory that it holds at once.</param>
internal readonly record struct NetworkCost(double Time, double Values, double Bytes)
{
    /// <summary>The recursion over a column's cells is as deep as the shorter side; no table with a longer one is cheap.</summary>
    private const int MaxSide = 64;

    private static NetworkCost Hopeless => new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>The cost of <see cref="NetworkLaw"/>.</summary>
    /// <param name="statistic">The statistic.</param>
    /// <param name="margins">The margins, none empty.</param>
    /// <param name="alikeRows">Whether rows with equal totals are interchangeable.</param>
    /// <param name="typical">Whether the margins only stand for others near them, so that their equalities and divisors mean nothing.</param>
    public static NetworkCost OfLaw(Statistic statistic, Margins margins, bool alikeRows, bool typical)
    {
        (long[] rows, long[] columns) = margins.Canonical();
        if (rows.Length > MaxSide)
            return Hopeless;

        bool symmetric = TableScore.IsSymmetric(statistic) && !typical;
        int[] twins = symmetric ? [.. rows.CountBy(total => total).Select(group => group.Value)] : [];
        int[] merged = alikeRows ? twins : [];
        var lengths = new PathLengths(statistic, rows, twins, symmetric);
        double time = 2500, bytes = 0, values = 1, nodes = 0;
        long used = 0;
        for (int k = 0; k < columns.Length - 1 && time < 1e15; used += columns[k++])
        {
            long rest = margins.N - used - columns[k];
            double arcs = Likely(rows, k == 0 ? [columns[k], rest] : [used, columns[k], rest]), after = Likely(rows, [used + columns[k], rest]);
            (double nodeCount, double arcCount, double afterCount) = (Merged(nodes, merged), Merged(arcs, merged), Merged(after, merged));
            bool last = k == columns.Length - 2;
            lengths.Add(columns[k]);
            if (last)
                lengths.Add(rest);
            double next = Math.Min(lengths.Count(last ? 0 : after), last ? arcCount * values : arcCount * values / afterCount);
            double held = last ? next : next * afterCount;
            time += arcCount * (last ? 40 : 70) + arcCount * values * (next > 1e5 ? 25 : 6) + held * (last ? 110 : 15) + afterCount * 150;
            time += (last ? 2 : 1) * rows.Sum(row => CellRange(row, columns[k], margins.N)) * (50 + TableScore.TermCost(statistic));
            bytes = Math.Max(bytes, 16 * (nodeCount * values + held) + 48 * next + (last ? 0 : 52 * arcCount + 80 * afterCount));
            (nodes, values) = (after, next);
        }

        return new NetworkCost(time, values, bytes);

        double Merged(double log, int[] groups) => Math.Exp(log + groups.Sum(size => TableCount.LogUnordered(log / (rows.Length - 1), size)));
    }

    /// <summary>The cost of <see cref="NetworkTail"/> at the value of T that stands where X² is <paramref name="chiSquare"/>.</summary>
    public static NetworkCost OfTail(Margins margins, double chiSquare)
    {
        (long[] rows, long[] columns) = margins.Canonical();
        if (rows.Length > MaxSide)
            return Hopeless;

        double arcs = 0;
        long used = 0;
        for (int k = 0; k < columns.Length - 1 && arcs < 1e15; used += columns[k++])
        {
            long rest = margins.N - used - columns[k];
            arcs += Math.Exp(TableCount.Log(rows, k == 0 ? [columns[k], rest] : [used, columns[k], rest], chiSquare));
        }

        // The two ends meet in the middle, each with the paths through its own half.
        long[] half = [.. columns[..(columns.Length / 2)], columns[(columns.Length / 2)..].Sum()];
        double paths = Math.Exp(TableCount.Log(rows, half, chiSquare));
        return new NetworkCost(1000 * margins.Cells + 90 * arcs + 150 * paths, paths, 24 * arcs);
    }

    /// <summary>The logarithm of the number of tables whose probability is above the floor.</summary>
    private static double Likely(long[] rows, ReadOnlySpan<long> columns) => TableCount.Log(rows, columns, 75);

    private static double CellRange(long row, long column, long n) => Math.Min(Math.Min(row, column) + 1, 10 + 20 * Math.Sqrt((double)row * column / n));

    /// <summary>The number of distinct sums of terms over the first columns, at one node.</summary>
    private sealed class PathLengths(Statistic statistic, long[] rows, int[] twins, bool symmetric)
    {
        private readonly long n = rows.Sum();
        private readonly double rowMultiple = rows.Aggregate(1.0, Multiple);
        private double columnMultiple = 1, ordered, unordered, lastUnordered;
        private long lastTotal;
        private int columns, run;

        /// <summary>Takes in one more column; equal ones come together.</summary>
        public void Add(long total)
        {
            double splits = Likely(rows, [total, n - total]);
            double kinds = splits + twins.Sum(size => TableCount.LogUnordered(splits / (rows.Length - 1), size));
            (run, unordered) = symmetric && total == lastTotal ? (run + 1, unordered - lastUnordered) : (1, unordered);
            lastUnordered = TableCount.LogUnordered(Math.Max(0, kinds), run);
            (ordered, unordered, lastTotal) = (ordered + kinds, unordered + lastUnordered, total);
            (columnMultiple, columns) = (Multiple(columnMultiple, total), columns + 1);
        }

        /// <summary>The count, where the logarithm of the number of nodes is <paramref name="nodes"/>.</summary>
        public double Count(double nodes)
        {
            double sums = Math.Exp(ordered + unordered - (twins.Length < rows.Length ? 0 : nodes / 2));
            if (statistic is not Pearson || !symmetric)
                return Math.Max(1, sums);

            // X² = n Σ v²/(r c) − n, so its values are a lattice.
            double step = (rows.Length == 2 ? (double)n * n / rows[0] / rows[1] : n / rowMultiple) / columnMultiple * (run == columns ? 2 : 1);
            return Math.Max(1, Math.Min(sums, (70 + 18 * Math.Sqrt((rows.Length - 1) * columns)) / step));
        }

        private static double Multiple(double a, long b) =>
            a > 1e15 ? a : a / (double)System.Numerics.BigInteger.GreatestCommonDivisor((long)a, b) * b;
    }
}
