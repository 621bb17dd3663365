namespace Eksq.Submitter.Reproduce;

/// <summary>A figure as eksq computes it.</summary>
/// <param name="Value">The value, in the table's units.</param>
/// <param name="Se">The standard error of its difference from the printed figure, where either was simulated.</param>
internal readonly record struct Recomputed(double Value, double Se = 0)
{
    public static implicit operator Recomputed(double value) => new(value);

    /// <summary>A probability in percent, which the author and eksq estimated from so many samples, or computed.</summary>
    public static Recomputed Percent(double p, double samples = double.PositiveInfinity, long? replicates = null) =>
        new(100 * p, 100 * Math.Sqrt(Math.Max(0, p * (1 - p)) * (1 / samples + (1.0 / replicates ?? 0))));
}

/// <summary>A printed figure beside the recomputed one.</summary>
internal sealed record Comparison(Figure Figure, Recomputed Recomputed)
{
    public const string Agree = "agree", Differ = "differ", Illegible = "illegible";

    /// <summary>The reason given for a difference that nothing accounts for.</summary>
    public const string Unexplained = "No cause is known.";

    /// <summary>Among a thousand simulated figures, one this many standard errors out would be no surprise.</summary>
    private const double Chance = 3.5;

    /// <summary>The authors round either way, and a simulated figure gets its 95% interval.</summary>
    public double Allowance => Figure.Unit + 2 * Recomputed.Se;

    // A figure exactly one unit out must differ whatever the rounding of doubles.
    public string Verdict => Figure.Value is null ? Illegible : Gap < Allowance * (1 - 1e-9) ? Agree : Differ;

    /// <summary>Null unless the figures differ.</summary>
    public string? Reason => Verdict != Differ ? null : Figure.Reason ?? Recomputed.Se switch
    {
        > 0 when Gap < Figure.Unit + Chance * Recomputed.Se =>
            "Sampling error: more than two standard errors out, as one simulated figure in twenty will be, but under three and a half.",
        0 when Gap < 3 * Figure.Unit && Math.Abs(Recomputed.Value) > 100 * Figure.Unit =>
            "The last digit is out by less than 3, as from working with rounded intermediate values.",
        _ => Unexplained,
    };

    private double Gap => Math.Abs(Figure.Value!.Value - Recomputed.Value);
}
