using Eksq.Stats.Numerics;

namespace Eksq.Stats.Laws;

/// <summary>What the keys of a tally stand for.</summary>
internal enum TallyKind : byte
{
    /// <summary>Values of the statistic, each rounded to 40 bits.</summary>
    Values,

    /// <summary>Indices of <see cref="Laws.Bins"/>.</summary>
    Binned,

    /// <summary>Names of outcomes, at most <see cref="Tally.MaxOutcomes"/> of them.</summary>
    Outcomes,

    /// <summary>Keys of <see cref="Laws.Strata"/>. In an entry, Even counts replicates and Odd their resamples.</summary>
    Strata,
}

/// <summary>
/// Integer counts of a statistic over some replicates. Merging is exact, associative and commutative: a tally lists
/// values until the replicates in it have shown more than <see cref="MaxValues"/>, and holds bins from then on, so
/// its form depends only on which replicates it covers.
/// </summary>
internal sealed record Tally(
    TallyKind Kind, Bins Bins, TallyEntries Entries, long EvenReplicates, long OddReplicates, Int128[] Rejections)
{
    public const int MaxValues = 1 << 13;
    public const int MaxOutcomes = 1 << 24;

    /// <summary>A certain rejection's weight in <see cref="Rejections"/>; a randomised one adds a part of it.</summary>
    public const long WholeRejection = 1L << 32;

    /// <summary>The trailing bits of a value that its key leaves out.</summary>
    public const int RoundedBits = 12;

    /// <summary>The replicates that refuted the hypothesis. They are on no key.</summary>
    public long Refuted { get; init; }

    public long Replicates => EvenReplicates + OddReplicates;

    /// <summary>A key that orders as the values do. Values that differ only by rounding get equal or adjacent keys.</summary>
    [MethodImpl(Inline)]
    public static long KeyOf(double value)
    {
        long magnitude = ((BitConverter.DoubleToInt64Bits(value) & long.MaxValue) + (1L << (RoundedBits - 1))) >> RoundedBits;
        return value < 0 ? -magnitude : magnitude;
    }

    [MethodImpl(Inline)]
    public static double ValueOf(long key) => Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(key) << RoundedBits), key);

    /// <summary>The tally of two disjoint sets of replicates.</summary>
    public static Tally Merge(Tally a, Tally b)
    {
        if (a.Kind != b.Kind)
            (a, b) = (a.Binned(), b.Binned());

        var merged = new Tally(
            a.Kind,
            a.Bins,
            TallyEntries.Merge(a.Entries, b.Entries),
            a.EvenReplicates + b.EvenReplicates,
            a.OddReplicates + b.OddReplicates,
            [.. a.Rejections.Zip(b.Rejections, (x, y) => x + y)])
        { Refuted = a.Refuted + b.Refuted };
        return merged.Entries.Count > MaxValues ? merged.Binned() : merged;
    }

    /// <summary>The law that the tally estimates. Replicates on no key were refuted or degenerate.</summary>
    public Law ToLaw()
    {
        long defined = Entries.Total.Even + (Kind == TallyKind.Strata ? 0 : Entries.Total.Odd);
        var law = new Law
        {
            Counts = Kind == TallyKind.Values ? WithTiesMerged() : this,
            Degenerate = (double)(Replicates - defined - Refuted) / Replicates,
            Refuted = (double)Refuted / Replicates,
            Rejections = Array.ConvertAll(Rejections, weight => (double)weight / WholeRejection / Replicates),
            Bins = Kind == TallyKind.Binned ? Bins : null,
            Replicates = Replicates,
        };
        return Kind == TallyKind.Strata ? law with { Values = [], Probabilities = [] } : law;
    }

    /// <summary>The value that an entry stands for.</summary>
    [MethodImpl(Inline)]
    public double ValueAt(int entry) => Kind switch
    {
        TallyKind.Values => ValueOf(Entries.Key(entry)),
        TallyKind.Binned => Bins.Middle(Entries.Key(entry)),
        _ => Entries.Key(entry),
    };

    [MethodImpl(Pass)]
    public double[] Values()
    {
        double[] values = new double[Entries.Count];
        for (int i = 0; i < values.Length; i++)
            values[i] = ValueAt(i);
        return values;
    }

    /// <summary>The share of the replicates in each entry.</summary>
    public double[] Shares() => [.. Entries.Select(entry => (double)(entry.Even + entry.Odd) / Replicates)];

    [MethodImpl(Pass)]
    private Tally WithTiesMerged()
    {
        var entries = new TallyEntries.Writer(Entries.Count);
        long key = 0;
        for (int i = 0; i < Entries.Count; i++)
        {
            key = i > 0 && Ties.Equal(ValueOf(key), ValueAt(i)) ? key : Entries.Key(i);
            entries.Add(Entries[i] with { Key = key });
        }

        return this with { Entries = entries.Finish() };
    }

    [MethodImpl(Pass)]
    private Tally Binned()
    {
        if (Kind != TallyKind.Values)
            return this;

        var entries = new TallyEntries.Writer(Entries.Count);
        for (int i = 0; i < Entries.Count; i++)
            entries.Add(Entries[i] with { Key = Bins.IndexOf(ValueAt(i)) });
        return this with { Kind = TallyKind.Binned, Entries = entries.Finish() };
    }
}
