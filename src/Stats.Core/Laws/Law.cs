using Eksq.Stats.Numerics;

namespace Eksq.Stats.Laws;

/// <summary>The distribution of a statistic in one population, computed exactly or tallied from replicates.</summary>
internal sealed record Law
{
    /// <summary>The distinct values, ascending; the last may be +∞. In a binned law, the middles of the bins.</summary>
    public double[] Values { get => field ??= Counts!.Values(); init; }

    /// <summary>P(T = value). With the degenerate and refuted shares they sum to 1, less at most <see cref="Dropped"/>.</summary>
    public double[] Probabilities { get => field ??= Counts!.Shares(); init; }

    /// <summary>The probability that T is undefined.</summary>
    public double Degenerate { get; init; }

    /// <summary>The probability of a sample that refutes the hypothesis outright. It is on no value, and always rejects.</summary>
    public double Refuted { get; init; }

    /// <summary>A bound on the probability that an exact method pruned away.</summary>
    public double Dropped { get; init; }

    /// <summary>For each criterion of the request, the probability that it rejects. Empty when the values tell it all.</summary>
    public double[] Rejections { get; init; } = [];

    /// <summary>The bins, where the statistic had too many values to list.</summary>
    public Bins? Bins { get; init; }

    /// <summary>The number of replicates; 0 for an exact law.</summary>
    public long Replicates { get; init; }

    /// <summary>The tally of a simulated law, with one entry for each value. Most measures read it, and need no arrays.</summary>
    public Tally? Counts { get; init; }

    /// <summary>The part of <see cref="Refuted"/> that was not simulated. <see cref="Counts"/> stands for the other samples.</summary>
    public double KnownRefuted { get; private init; }

    /// <summary>The number of values.</summary>
    public int Count => Counts?.Entries.Count ?? Values.Length;

    public bool IsExact => Replicates == 0;

    /// <summary>A law from values in any order. Ties are merged, and values of probability 0 left out.</summary>
    public static Law FromAtoms(
        IEnumerable<(double Value, double Probability)> atoms, double degenerate = 0, double dropped = 0, double[]? rejections = null)
    {
        List<double> values = [], probabilities = [];
        foreach ((double value, double probability) in atoms.Where(atom => atom.Probability > 0).OrderBy(atom => atom.Value))
        {
            if (values.Count > 0 && Ties.Equal(values[^1], value))
            {
                probabilities[^1] += probability;
            }
            else
            {
                values.Add(value);
                probabilities.Add(probability);
            }
        }

        return new Law
        {
            Values = [.. values],
            Probabilities = [.. probabilities],
            Degenerate = degenerate,
            Dropped = dropped,
            Rejections = rejections ?? [],
        };
    }

    /// <summary>The law where a known share of samples refutes the hypothesis, and the others follow this one.</summary>
    public Law WithRefuted(double share) => share == 0 ? this : this with
    {
        Refuted = share,
        KnownRefuted = share,
        Degenerate = Degenerate * (1 - share),
        Probabilities = Array.ConvertAll(Probabilities, chance => chance * (1 - share)),
        Rejections = Array.ConvertAll(Rejections, chance => chance * (1 - share)),
    };

    /// <summary>P(T ≥ value) for each value, summed from the top so that small tails keep their digits; then 0.</summary>
    public double[] UpperTails() => Tails(lower: false);

    /// <summary><see cref="UpperTails"/> of T, or of −T.</summary>
    [MethodImpl(Pass)]
    public double[] Tails(bool lower)
    {
        double[] tails = new double[Count + 1], chances = Counts is null ? Probabilities : [];
        for (int last = tails.Length - 2, i = last; i >= 0; i--)
            tails[i] = Counts is null ? Math.Min(1, tails[i + 1] + chances[lower ? last - i : i]) : CountedTail(i, lower);
        return tails;
    }

    /// <summary>One of the <see cref="Tails"/> of a simulated law. Counts are summed as whole numbers, and rounded only once.</summary>
    [MethodImpl(Inline)]
    public double CountedTail(int index, bool lower)
    {
        TallyEntries entries = Counts!.Entries;
        (_, long even, long odd) = lower ? entries.Between(0, entries.Count - index) : entries.Between(index, entries.Count);
        return (even + odd) / (Replicates / (1 - KnownRefuted));
    }

    /// <summary>The mean and variance of T where it is defined.</summary>
    public Moments Moments()
    {
        (double[] values, double[] chances) = (Values, Probabilities);
        double total = 0, sum = 0, squares = 0;
        for (int i = 0; i < values.Length; i++)
            (total, sum) = (total + chances[i], sum + values[i] * chances[i]);
        double mean = sum / total;
        for (int i = 0; i < values.Length; i++)
            squares += (values[i] - mean) * (values[i] - mean) * chances[i];
        return new Moments(mean, squares / total);
    }
}

/// <summary>The mean and variance of a statistic.</summary>
internal readonly record struct Moments(double Mean, double Variance);
