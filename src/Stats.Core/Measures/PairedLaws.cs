using Eksq.Stats.Laws;
using Eksq.Stats.Numerics;
using Shares = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace Eksq.Stats.Measures;

/// <summary>Takes in the values of two laws, from the greatest down.</summary>
internal interface IPairVisitor
{
    /// <summary>
    /// One value or bin, with its weight in each law: in all the replicates, in the even ones and in the odd ones, as the first
    /// three elements. An exact law is its own halves.
    /// </summary>
    void Add(double position, Shares hypothesis, Shares alternative);
}

/// <summary>Walks two laws of one statistic together, value by value; bin by bin if either is binned.</summary>
internal sealed class PairedLaws(Law hypothesis, Law alternative)
{
    private readonly Bins? bins = hypothesis.Bins ?? alternative.Bins;

    /// <summary>The least value of T at a position.</summary>
    public double LeastValue(double position) => bins is { } used ? used.LowerEdge((long)position) : position;

    [MethodImpl(Pass)]
    public TVisitor Walk<TVisitor>(TVisitor start)
        where TVisitor : struct, IPairVisitor
    {
        TVisitor visitor = start;
        (double[] first, double[] second) = (Positions(hypothesis), Positions(alternative));
        (Shares firstUnits, Shares secondUnits) = (Units(hypothesis), Units(alternative));
        for (int i = first.Length - 1, j = second.Length - 1; i >= 0 || j >= 0;)
        {
            double top = j < 0 || (i >= 0 && first[i] > second[j]) ? first[i] : second[j], least = top;
            Shares under = Shares.Zero, truly = Shares.Zero;
            for (; i >= 0 && Ties.Equal(first[i], top); least = Math.Min(least, first[i--]))
                under += Weights(hypothesis, i);
            for (; j >= 0 && Ties.Equal(second[j], top); least = Math.Min(least, second[j--]))
                truly += Weights(alternative, j);
            visitor.Add(least, under * firstUnits, truly * secondUnits);
        }

        return visitor;
    }

    /// <summary>As <see cref="Walk"/>, for a visitor that seeks the best cut. Bins among which that cannot lie may come as one.</summary>
    public TVisitor WalkCuts<TVisitor>(TVisitor visitor)
        where TVisitor : struct, IPairVisitor =>
        (hypothesis.Counts, alternative.Counts) is ({ Kind: TallyKind.Binned } first, { Kind: TallyKind.Binned } second)
            ? new PairedBins(first.Entries, second.Entries, Units(hypothesis), Units(alternative)).Walk(visitor)
            : Walk(visitor);

    private static Shares Units(Law law) => law.Counts is not { } counts
        ? Shares.One
        : Vectors.Create(1 - law.KnownRefuted) / Vectors.Create(
            (double)counts.Replicates, Math.Max(1, counts.EvenReplicates), Math.Max(1, counts.OddReplicates), 1);

    [MethodImpl(Inline)]
    private static Shares Weights(Law law, int index) =>
        law.Counts is { } counts ? PairedBins.Counts(counts.Entries[index]) : Vectors.Create(law.Probabilities[index]);

    private double[] Positions(Law law) =>
        bins is { } used ? Array.ConvertAll(law.Values, value => (double)used.IndexOf(value)) : law.Values;
}
