using System.Runtime.CompilerServices;
using Eksq.Stats.Simulation.Lanes;
using static Eksq.Stats.Simulation.Lanes.Jit;

namespace Eksq.Stats.Tables.Sampling;

/// <summary>A row's or a column's total, its reciprocal, and whatever else a term needs of it.</summary>
internal readonly record struct LineLanes<V>(V Total, V Reciprocal, V Note)
    where V : unmanaged;

/// <summary>A statistic in lanes: T = Σ Of(cell) − Σ OfTotal(row or column) + OfTotal(n).</summary>
internal interface ICellTerm<V>
    where V : unmanaged, ILanes<V, double>
{
    /// <summary>What <see cref="Of"/> needs of a total.</summary>
    V Note(V total);

    V OfTotal(V total);

    /// <summary>The term of a cell with count v and excess v − e.</summary>
    V Of(V count, V excess, V n, in LineLanes<V> row, in LineLanes<V> column);
}

/// <summary>A function of the whole numbers up to n, looked up.</summary>
internal readonly struct Tabled
{
    private readonly AlignedBuffer<double> values;

    public Tabled(long n, Func<long, double> f)
    {
        values = new AlignedBuffer<double>((int)n + 1);
        for (int k = 0; k <= n; k++)
            values.Span[k] = f(k);
    }

    [MethodImpl(Inline)]
    public V At<V>(V count)
        where V : unmanaged, ILanes<V, double> => V.Gather(ref values.Span[0], TableBlock.Index(count));
}

/// <summary>(v − e)² / e.</summary>
internal readonly struct PearsonTerm<V> : ICellTerm<V>
    where V : unmanaged, ILanes<V, double>
{
    public V Note(V total) => total;

    public V OfTotal(V total) => V.Of(0);

    [MethodImpl(Inline)]
    public V Of(V count, V excess, V n, in LineLanes<V> row, in LineLanes<V> column) =>
        excess * excess * (row.Reciprocal * column.Reciprocal * n);
}

/// <summary>(v − e)² / v.</summary>
internal readonly struct NeymanTerm<V> : ICellTerm<V>
    where V : unmanaged, ILanes<V, double>
{
    public V Note(V total) => total;

    public V OfTotal(V total) => V.Of(0);

    [MethodImpl(Inline)]
    public V Of(V count, V excess, V n, in LineLanes<V> row, in LineLanes<V> column) => excess * excess / count;
}

/// <summary>4 (√v − √e)².</summary>
internal readonly struct FreemanTukeyTerm<V> : ICellTerm<V>
    where V : unmanaged, ILanes<V, double>
{
    public V Note(V total) => total;

    public V OfTotal(V total) => V.Of(0);

    [MethodImpl(Inline)]
    public V Of(V count, V excess, V n, in LineLanes<V> row, in LineLanes<V> column)
    {
        V gap = excess / (V.Sqrt(count) + V.Sqrt(count - excess));
        return V.Of(4) * gap * gap;
    }
}

/// <summary>2 (v ln(v/e) − (v − e)).</summary>
internal readonly struct DevianceTerm<V>(long total) : ICellTerm<V>
    where V : unmanaged, ILanes<V, double>
{
    private readonly Tabled logs = new(total, k => k == 0 ? 0 : Math.Log(k));
    private readonly double logN = Math.Log(total);

    [MethodImpl(Inline)]
    public V Note(V total) => logs.At(total);

    public V OfTotal(V total) => V.Of(0);

    [MethodImpl(Inline)]
    public V Of(V count, V excess, V n, in LineLanes<V> row, in LineLanes<V> column)
    {
        V deviance = count * (logs.At(count) + V.Of(logN) - (row.Note + column.Note)) - excess;
        return V.IfLess(V.Of(0), V.Abs(excess), deviance + deviance, V.Of(0));
    }
}

/// <summary>−ln Poisson(v; e), which is the deviance less ln Poisson(v; v). The totals give <see cref="Margins.LogPoissonScale"/>.</summary>
internal readonly struct ProbabilityTerm<V>(long total) : ICellTerm<V>
    where V : unmanaged, ILanes<V, double>
{
    private readonly DevianceTerm<V> deviance = new(total);
    private readonly Tabled depths = new(total, k => -Margins.LogPeak(k));

    [MethodImpl(Inline)]
    public V Note(V total) => deviance.Note(total);

    [MethodImpl(Inline)]
    public V OfTotal(V total) => depths.At(total);

    [MethodImpl(Inline)]
    public V Of(V count, V excess, V n, in LineLanes<V> row, in LineLanes<V> column) =>
        deviance.Of(count, excess, n, row, column) * V.Of(0.5) + depths.At(count);
}

/// <summary>2 (v ((v/e)^λ − 1) / λ − (v − e)) / (λ + 1).</summary>
internal readonly struct PowerTerm<V>(long total, double lambda) : ICellTerm<V>
    where V : unmanaged, ILanes<V, double>
{
    private readonly Tabled powers = new(total, k => Math.Pow((double)k / total, lambda + 1));
    private readonly double size = total, perLambda = 1 / lambda, factor = 2 / (lambda + 1);

    /// <summary>(t/n)^−λ.</summary>
    [MethodImpl(Inline)]
    public V Note(V t) => t / (V.Of(size) * powers.At(t));

    public V OfTotal(V t) => V.Of(0);

    [MethodImpl(Inline)]
    public V Of(V count, V excess, V n, in LineLanes<V> row, in LineLanes<V> column)
    {
        V term = V.Of(factor) * ((n * powers.At(count) * (row.Note * column.Note) - count) * V.Of(perLambda) - excess);
        return V.IfLess(V.Of(0), V.Abs(excess), term, V.Of(0));
    }
}
