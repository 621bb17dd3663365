namespace Eksq.Stats.Statistics;

/// <summary>One class of a hypothesis.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Expected">Its expected count e ≥ 0.</param>
/// <param name="Total">m, the number of values in all classes.</param>
/// <param name="Classes">r, the number of classes.</param>
internal readonly record struct ClassSlot(int Index, double Expected, long Total, int Classes);

/// <summary>T = Σ term(vᵢ), a sum over the classes. Exact laws and kernels need nothing more of it.</summary>
internal abstract record AdditiveStatistic : CountStatistic
{
    /// <summary>A class's share of T. It is convex in the count v, and infinite where v is impossible.</summary>
    public abstract double Term(long count, in ClassSlot slot);

    /// <summary>T for observed counts.</summary>
    public double Of(ReadOnlySpan<long> counts, ReadOnlySpan<double> expected)
    {
        long total = 0;
        foreach (long count in counts)
            total += count;

        double sum = 0;
        for (int i = 0; i < counts.Length; i++)
            sum += Term(counts[i], new ClassSlot(i, expected[i], total, counts.Length));
        return sum;
    }
}
