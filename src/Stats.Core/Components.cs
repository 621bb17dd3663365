using Eksq.Stats.Numerics;

namespace Eksq.Stats;

/// <summary>The subdivision of X² for counts in classes into single degrees of freedom. Cochran (1952), section 19.</summary>
/// <remarks>
/// The hypothesis must be fully specified. Its weights, which may be ratios, probabilities or expected counts, are scaled to
/// the counts' total. Arguments that are out of range or differ in length throw <see cref="ArgumentException"/>.
/// </remarks>
public static class Components
{
    private static readonly string[] DegreeNames = ["linear", "quadratic", "cubic", "quartic"];

    /// <summary>
    /// Z² = (Σ lⱼ(vⱼ − eⱼ))² / Σ lⱼ²eⱼ, after the coefficients are shifted so that Σ lⱼeⱼ = 0 (equation 15). Contrasts with
    /// Σ lⱼl′ⱼeⱼ = 0 (equation 16) are separate parts of X².
    /// </summary>
    /// <param name="counts">The observed counts v, in two classes or more.</param>
    /// <param name="weights">The hypothesis, each weight above 0.</param>
    /// <param name="coefficients">One for each class, not all equal.</param>
    public static Component Contrast(IReadOnlyList<long> counts, IReadOnlyList<double> weights, IReadOnlyList<double> coefficients)
    {
        (double[] expected, double[] residuals) = Deviations(counts, weights);
        double z = Scores.Dot(Scores.Polynomials(coefficients, expected, 1, nameof(coefficients))[0], residuals);
        return new Component("contrast", z * z, 1);
    }

    /// <summary>Each class against all those before it: k − 1 parts that sum to X². Lancaster (1949) and Irwin (1949).</summary>
    /// <param name="counts">The observed counts v, in two classes or more.</param>
    /// <param name="weights">The hypothesis, each weight above 0.</param>
    public static IReadOnlyList<Component> LancasterIrwin(IReadOnlyList<long> counts, IReadOnlyList<double> weights)
    {
        (double[] expected, double[] residuals) = Deviations(counts, weights);
        return [.. Scores.Helmert(residuals, expected).Select((z, j) => new Component(Scores.Step("class", "classes", j), z * z, 1))];
    }

    /// <summary>
    /// The regression of the deviations on the classes' scores, by orthogonal polynomials: "linear" answers to a shifted mean,
    /// "quadratic" to a changed spread, and "remainder", if any degrees of freedom are left, makes the sum X².
    /// </summary>
    /// <param name="counts">The observed counts v, in two classes or more.</param>
    /// <param name="weights">The hypothesis, each weight above 0.</param>
    /// <param name="scores">One for each class, not all equal; by default 1, 2, 3, ….</param>
    /// <param name="degree">The highest degree wanted, at least 1. With d distinct scores there are at most d − 1.</param>
    public static IReadOnlyList<Component> Regression(
        IReadOnlyList<long> counts, IReadOnlyList<double> weights, IReadOnlyList<double>? scores = null, int degree = 2)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(degree, 1);
        (double[] expected, double[] residuals) = Deviations(counts, weights);
        List<Component> parts = [];
        foreach ((int i, double[] direction) in Scores.Polynomials(scores, expected, degree, nameof(scores)).Index())
        {
            double z = Scores.Remove(direction, residuals);
            parts.Add(new Component(i < DegreeNames.Length ? DegreeNames[i] : $"degree {i + 1}", z * z, 1));
        }

        if (counts.Count - 1 - parts.Count is > 0 and var left)
            parts.Add(new Component("remainder", Scores.Dot(residuals, residuals), left));
        return parts;
    }

    /// <summary>The expected counts, and the residuals (v − e)/√e, whose squares sum to X².</summary>
    private static (double[] Expected, double[] Residuals) Deviations(IReadOnlyList<long> counts, IReadOnlyList<double> weights)
    {
        ArgumentNullException.ThrowIfNull(counts);
        ArgumentNullException.ThrowIfNull(weights);
        if (counts.Count < 2 || weights.Count != counts.Count)
            throw new ArgumentException($"There are {counts.Count} counts and {weights.Count} weights; give as many of each, at least 2.");

        double n = counts.Sum(count => Require.NotNegative(count, nameof(counts)));
        if (n == 0)
            throw new ArgumentException("Every count is 0; at least one must be above 0.", nameof(counts));

        double total = weights.Sum(weight => Require.Positive(weight, nameof(weights)));
        double[] expected = [.. weights.Select(weight => n * (weight / total))];
        return (expected, [.. counts.Zip(expected, (v, e) => (v - e) / Math.Sqrt(e))]);
    }
}
