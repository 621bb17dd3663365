using Eksq.Stats.Laws;

namespace Eksq.Stats.Measures;

/// <summary>Bounds on what bins do to the two measures that an exact law in bins cannot give exactly.</summary>
internal static class BinError
{
    /// <summary>
    /// For a tail beyond a cut that was itself found from the binned law: the probability of the cut's bin and its neighbours.
    /// </summary>
    public static double AtCut(Law law, double? cut) => law is { IsExact: true, Bins: { } bins } && cut is { } value
        ? ByBin(law, bins).Where(bin => Math.Abs(bin.Key - bins.IndexOf(value)) <= 1).Sum(bin => bin.Value)
        : 0;

    /// <summary>
    /// For decision power. A cut inside a bin gains on its better edge at most the lesser of the bin's two probabilities.
    /// </summary>
    public static double OfDecision(Law hypothesis, Law alternative)
    {
        if (!hypothesis.IsExact || !alternative.IsExact || (hypothesis.Bins ?? alternative.Bins) is not { } bins)
            return 0;

        Dictionary<long, double> others = ByBin(alternative, bins).ToDictionary();
        return ByBin(hypothesis, bins).Select(bin => Math.Min(bin.Value, others.GetValueOrDefault(bin.Key))).DefaultIfEmpty().Max();
    }

    private static IEnumerable<KeyValuePair<long, double>> ByBin(Law law, Bins bins) => law.Values.Zip(law.Probabilities)
        .Where(atom => double.IsFinite(atom.First))
        .AggregateBy(atom => bins.IndexOf(atom.First), 0.0, (sum, atom) => sum + atom.Second);
}
