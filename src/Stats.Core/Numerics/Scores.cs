namespace Eksq.Stats.Numerics;

/// <summary>Orthonormal directions among the residuals (v − e)/√e. Each is orthogonal to √e, in which residuals cannot vary.</summary>
internal static class Scores
{
    public static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>Takes a unit direction out of a vector, and returns how much of it there was.</summary>
    public static double Remove(double[] direction, double[] vector)
    {
        double amount = Dot(direction, vector);
        for (int i = 0; i < vector.Length; i++)
            vector[i] -= amount * direction[i];
        return amount;
    }

    /// <summary>The coordinate of the residuals along "class j + 2 against those before it", for each j from 0.</summary>
    public static double[] Helmert(double[] residuals, double[] expected)
    {
        double[] z = new double[residuals.Length - 1];
        double before = 0, excess = 0;
        for (int j = 0; j < z.Length; j++)
        {
            before += expected[j];
            excess += residuals[j] * Math.Sqrt(expected[j]);
            double next = expected[j + 1];
            z[j] = (residuals[j + 1] * Math.Sqrt(before) - excess * Math.Sqrt(next / before)) / Math.Sqrt(before + next);
        }

        return z;
    }

    /// <summary>The name of <see cref="Helmert"/>'s coordinate j.</summary>
    public static string Step(string one, string many, int j) => j == 0 ? $"{one} 2 vs {one} 1" : $"{one} {j + 2} vs {many} 1-{j + 1}";

    /// <summary>√e times the orthonormal polynomials in the scores, from degree 1 up, as far as the distinct scores allow.</summary>
    public static double[][] Polynomials(IReadOnlyList<double>? scores, double[] expected, int degree, string name)
    {
        scores ??= [.. Enumerable.Range(1, expected.Length).Select(score => (double)score)];
        int distinct = scores.Distinct().Count();
        if (scores.Count != expected.Length || distinct < 2 || !scores.All(double.IsFinite))
            throw new ArgumentException($"{name} must be {expected.Length} finite numbers, not all equal.", name);

        double low = scores.Min(), range = scores.Max() - low;
        List<double[]> basis = [Unit([.. expected.Select(Math.Sqrt)])];
        while (basis.Count <= Math.Min(degree, distinct - 1))
        {
            // Stieltjes' procedure. The second pass of Gram–Schmidt removes what rounding left of the first.
            double[] next = [.. basis[^1].Zip(scores, (value, score) => value * ((score - low) / range))];
            foreach (double[] earlier in basis.Concat(basis))
                Remove(earlier, next);
            basis.Add(Unit(next));
        }

        return [.. basis.Skip(1)];
    }

    private static double[] Unit(double[] vector)
    {
        double length = Math.Sqrt(Dot(vector, vector));
        return [.. vector.Select(value => value / length)];
    }
}
