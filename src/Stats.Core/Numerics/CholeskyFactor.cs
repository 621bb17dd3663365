namespace Eksq.Stats.Numerics;

/// <summary>
/// L with LLᵀ = V. Its accuracy depends only on V scaled to a unit diagonal (van der Sluis 1969), so variances may span
/// hundreds of powers of ten. Math.NET's would go through a process-wide provider and the thread pool.
/// </summary>
internal sealed class CholeskyFactor
{
    private readonly double[][] rows;

    /// <param name="lower">The lower triangle of V, row by row.</param>
    public CholeskyFactor(double[][] lower)
    {
        rows = new double[lower.Length][];
        for (int j = 0; j < lower.Length; j++)
        {
            double[] row = [.. Whiten(lower[j].AsSpan(0, j)), 0];
            double pivot = Less(lower[j][j], row, row);
            row[j] = pivot > 0 ? Math.Sqrt(pivot) : throw new ArithmeticException("The covariances are not positive definite.");
            rows[j] = row;
        }
    }

    /// <summary>L⁻¹b.</summary>
    public double[] Whiten(ReadOnlySpan<double> b)
    {
        double[] x = new double[b.Length];
        for (int j = 0; j < x.Length; j++)
            x[j] = Less(b[j], rows[j].AsSpan(0, j), x) / rows[j][j];
        return x;
    }

    /// <summary>L⁻ᵀb.</summary>
    public double[] SolveTransposed(ReadOnlySpan<double> b)
    {
        double[] x = b.ToArray();
        for (int j = x.Length - 1; j >= 0; j--)
        {
            x[j] /= rows[j][j];
            for (int i = 0; i < j; i++)
                x[i] -= rows[j][i] * x[j];
        }

        return x;
    }

    private static double Less(double value, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int i = 0; i < a.Length; i++)
            value -= a[i] * b[i];
        return value;
    }
}
