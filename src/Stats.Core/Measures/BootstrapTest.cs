using Eksq.Stats.Laws;
using Eksq.Stats.Results;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Measures;

/// <summary>
/// Rule <c>bootstrap</c>, from a tally in <see cref="Strata"/>. Neighbouring strata are pooled until their resamples give a
/// critical value, and each replicate is judged by its pool's. More pools follow the fitted number more closely, but each
/// cut is noisier. What halving their number does to the answer is added to its error. The test is that of SciPy's
/// goodness_of_fit; this way to its power is derived here.
/// </summary>
/// <param name="criterion">The test's place among the request's criteria, for a law that counted its rejections itself.</param>
/// <param name="alpha">The level, shared equally between the ends.</param>
/// <param name="statistic">T.</param>
/// <param name="isContinuous">Whether a critical value may lie inside a bin.</param>
internal sealed class BootstrapTest(int criterion, double alpha, Statistic statistic, bool isContinuous) : Test
{
    /// <summary>
    /// With h resamples expected beyond a cut, its noise costs up to about 0.02 / h of power. This h, for M replicates, keeps
    /// that under a quarter of the standard error.
    /// </summary>
    private const double HitsPerRootReplicate = 0.16;

    /// <summary>A few pools would give the cut of the average fit, and halving their number would not show it. So h yields.</summary>
    private const double LeastPools = 40, LeastLumpyPools = 8;

    /// <summary>The rejections to expect at each end, so that each of the fewest pools has some resamples beyond its cut.</summary>
    public const double LeastRejections = 100;

    /// <summary>A discrete T is lumpy if an atom at the cut has this share of the level; a bin of a continuous T is then crowded.</summary>
    private const double Lumpy = 0.05, Crowded = 0.5;

    public override IReadOnlyList<double?> CriticalValues => [null];

    private double Level => statistic.Tail == Tail.Both ? alpha / 2 : alpha;

    public override Estimated Rejection(SidedLaw sided)
    {
        Law law = sided.Law;
        if (law.Counts is not { Kind: TallyKind.Strata, Entries: var entries })
            return Proportion.Estimate(law.Rejections[criterion] + law.Refuted, law.Replicates);

        // Whether an atom rejects is all or nothing, so a lumpy T needs sharper cuts, whose errors then do not average out.
        long resamples = entries.Total.Odd;
        bool lumpy = !isContinuous
            && new Pool(entries, 0, entries.Count).Judge(Level, statistic.Tail, share: false).Tied > Lumpy * Level * resamples;
        double all = Level * resamples, hits = lumpy
            ? Math.Min(Math.Pow(all, 0.8), all / LeastLumpyPools)
            : Math.Min(HitsPerRootReplicate * Math.Sqrt(law.Replicates), all / LeastPools);
        int[] starts = Starts(entries, Math.Max(1, hits) / Level, resamples);

        double rejected = 0, fewer = 0, more = 0, squares = 0, unresolved = 0, m = law.Replicates / (1 - law.KnownRefuted);
        foreach (Pool pool in Pools(entries, starts, step: 1))
        {
            double shift = Proportion.Z95 * Math.Sqrt(Proportion.Variance(Level, Math.Max(1, pool.Resamples)));
            Verdicts at = pool.Judge(Level, statistic.Tail, isContinuous);
            double less = at.Rejected - Rejected(pool, Level - shift), further = Rejected(pool, Level + shift) - at.Rejected;
            (rejected, fewer, more) = (rejected + at.Rejected, fewer + less, more + further);
            squares += (less + further) * (less + further);
            unresolved += isContinuous && at.Tied > Crowded * Level * pool.Resamples + 10 ? at.AtCut : 0;
        }

        (fewer, more) = lumpy ? (fewer / m, more / m) : (Math.Sqrt(squares) / 2 / m, Math.Sqrt(squares) / 2 / m);
        double bias = (Math.Abs(rejected - Pools(entries, starts, step: 2).Sum(pool => Rejected(pool, Level))) + unresolved) / m;
        (double value, double se, double low, double high) = Proportion.Estimate(rejected / m + law.Refuted, law.Replicates);
        return new Estimated(
            value,
            double.Hypot(se, (fewer + more) / (2 * Proportion.Z95)) + bias / Proportion.Z95,
            Math.Max(0, value - double.Hypot(value - low, fewer) - bias),
            Math.Min(1, value + double.Hypot(high - value, more) + bias));
    }

    /// <summary>The entry at which each pool starts. Each has the resamples wanted, the last one too.</summary>
    private static int[] Starts(TallyEntries entries, double wanted, long left)
    {
        List<int> starts = [0];
        long held = 0;
        for (int i = 0; i < entries.Count; held += entries[i].Odd, left -= entries[i++].Odd)
        {
            if (held >= wanted && left >= wanted && Strata.Parts(entries.Key(i)).Stratum != Strata.Parts(entries.Key(i - 1)).Stratum)
            {
                starts.Add(i);
                held = 0;
            }
        }

        return [.. starts];
    }

    private static IEnumerable<Pool> Pools(TallyEntries entries, int[] starts, int step) =>
        from i in Enumerable.Range(0, starts.Length)
        where i % step == 0
        select new Pool(entries, starts[i], i + step < starts.Length ? starts[i + step] : entries.Count);

    private double Rejected(Pool pool, double level) => pool.Judge(level, statistic.Tail, isContinuous).Rejected;

    /// <summary>The replicates that reject, and the resamples and replicates in the bins that hold the cuts.</summary>
    private readonly record struct Verdicts(double Rejected, long Tied, long AtCut);

    /// <summary>The replicates and resamples of some strata, bin by bin.</summary>
    private sealed class Pool
    {
        private readonly (long Replicates, long Resamples)[] counts;
        private readonly int[] places;

        public Pool(TallyEntries entries, int start, int end)
        {
            Dictionary<int, (long Replicates, long Resamples)> bins = [];
            for (int i = start; i < end; i++)
            {
                (long key, long replicates, long resamples) = entries[i];
                ref var bin = ref CollectionsMarshal.GetValueRefOrAddDefault(bins, Strata.Parts(key).Bin, out _);
                bin = (bin.Replicates + replicates, bin.Resamples + resamples);
                Resamples += resamples;
            }

            bins.Remove(Strata.Undefined);
            (places, counts) = ([.. bins.Keys], [.. bins.Values]);
            Array.Sort(places, counts);
        }

        public long Resamples { get; }

        /// <summary>
        /// The Monte Carlo test, which rejects a replicate that ranks among the most extreme level × (B + 1) of itself and B
        /// resamples. Resamples in its own bin rank above it, or with <paramref name="share"/> fall on either side.
        /// Infinite values are equal, and so are never shared.
        /// </summary>
        public Verdicts Judge(double level, Tail tail, bool share)
        {
            if (tail == Tail.Both && (Judge(level, Tail.Upper, share), Judge(level, Tail.Lower, share)) is var (upper, lower))
                return new(upper.Rejected + lower.Rejected, Math.Max(upper.Tied, lower.Tied), upper.AtCut + lower.AtCut);

            double ranks = level * (Resamples + 1), rejected = 0;
            (long Replicates, long Resamples) bin = default;
            for (int i = 0; i < counts.Length && ranks > 0; i++, ranks -= bin.Resamples)
            {
                int at = tail == Tail.Lower ? i : counts.Length - 1 - i;
                bin = counts[at];
                if (share && Strata.IsEndless(places[at]) && ranks <= bin.Resamples)
                    return new(rejected, 0, 0);
                rejected += bin.Replicates * Math.Clamp(share ? ranks / (bin.Resamples + 1) : ranks - bin.Resamples, 0, 1);
            }

            return new(rejected, bin.Resamples, bin.Replicates);
        }
    }
}
