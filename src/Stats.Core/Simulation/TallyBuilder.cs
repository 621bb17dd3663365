using Eksq.Stats.Lanes;
using Eksq.Stats.Laws;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Simulation;

/// <summary>Gathers the values of one statistic, replicate by replicate, into a <see cref="Tally"/>.</summary>
internal sealed class TallyBuilder
{
    private const int Batch = 256;

    private readonly LawRequest request;
    private readonly Bins bins;
    private readonly TallyKind firstKind;
    private readonly Passes passes = VectorWidth.Create(new Factory());
    private readonly Int128[] rejections;
    private readonly double[] batch = new double[Batch];

    /// <summary>Counts of the bins from <see cref="windowStart"/> on. <see cref="outlying"/> has what they cannot hold.</summary>
    private ushort[] window = [];
    private ulong usedParts;
    private long windowStart, even, odd, refuted;
    private KeyCounter? listed, outlying;
    private bool binning;
    private Tally? earlier;

    /// <param name="request">The statistic. Its criteria that have a cut are counted here.</param>
    /// <param name="bins">The bins to use should there be too many values.</param>
    /// <param name="kind">Binned for a continuous statistic; Outcomes where the values are whole numbers that name outcomes.</param>
    public TallyBuilder(LawRequest request, Bins bins, TallyKind kind = TallyKind.Values)
    {
        (this.request, this.bins, firstKind) = (request, bins, kind);
        binning = kind == TallyKind.Binned;
        rejections = new Int128[request.Criteria.Count];
    }

    /// <summary>A builder for rule <c>bootstrap</c>. It takes its values through <see cref="AddToStratum"/>.</summary>
    public TallyBuilder(LawRequest request, Bins bins, Strata strata)
        : this(request with { Criteria = [] }, bins, TallyKind.Strata) => Strata = strata;

    public Strata? Strata { get; }

    /// <summary>Whether so few values have come that many of the counts they fall on are not yet in the processor's cache.</summary>
    private bool IsCold => even + odd < 1 << 15;

    /// <summary>Adds T for the replicates numbered from <paramref name="first"/>. NaN is a degenerate replicate.</summary>
    [MethodImpl(Pass)]
    public void Add(ReadOnlySpan<double> values, long first)
    {
        for (int start = 0; start < values.Length; start += Batch)
        {
            ReadOnlySpan<double> part = values.Slice(start, Math.Min(Batch, values.Length - start));
            int parity = (int)(first + start) & 1;
            even += (part.Length + 1 - parity) / 2;
            odd += (part.Length + parity) / 2;

            if (Strata is not null)
                continue;

            ReadOnlySpan<double> padded = part.Length == Batch ? part : Pad(part);
            CountRejections(padded);
            if (binning)
                AddToBins(part, padded, parity);
            else
                AddToList(part, parity);
        }

        if (even + odd > int.MaxValue)
            earlier = Build(); // Before a 32-bit count can overflow.
    }

    /// <summary>Adds to a criterion without a cut, in units of 1 / <see cref="Tally.WholeRejection"/> replicates.</summary>
    public void AddRejections(int criterion, long weight) => rejections[criterion] += weight;

    /// <summary>Says that some of the replicates without a value refuted the hypothesis.</summary>
    public void AddRefuted(int count) => refuted += count;

    /// <summary>Adds T for a replicate, and for those of its resamples that there are.</summary>
    [MethodImpl(Pass)]
    public void AddToStratum(int stratum, double value, ReadOnlySpan<double> resamples)
    {
        Strata strata = Strata!.Value;
        listed ??= KeyCounter.Take();
        if (!double.IsNaN(value))
            listed.Enqueue(strata.Key(stratum, value, bins), 0);
        foreach (double resample in resamples)
            listed.Enqueue(strata.Key(stratum, resample, bins), 1);
    }

    /// <summary>The tally of all that was added since the last call.</summary>
    public Tally Build()
    {
        var tally = new Tally(firstKind, bins, listed?.Drain() ?? [], even, odd, [.. rejections]) { Refuted = refuted };
        if (binning)
        {
            TallyEntries inWindow = window.Length == 0 ? [] : BinWindow.Empty(window, windowStart, usedParts, Math.Max(even, odd));
            var inBins = TallyEntries.Merge(inWindow, outlying?.Drain() ?? []);
            tally = Tally.Merge(tally, new Tally(TallyKind.Binned, bins, inBins, 0, 0, new Int128[rejections.Length]));
        }

        if (earlier is not null)
            tally = Tally.Merge(earlier, tally);

        (even, odd, refuted, earlier, binning) = (0, 0, 0, null, firstKind == TallyKind.Binned);
        (listed, outlying, window, usedParts) = (null, null, [], 0);
        Array.Clear(rejections);
        return tally;
    }

    private double[] Pad(ReadOnlySpan<double> part)
    {
        part.CopyTo(batch);
        batch.AsSpan(part.Length).Fill(double.NaN);
        return batch;
    }

    [MethodImpl(Pass)]
    private void CountRejections(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < rejections.Length; i++)
        {
            if (request.Criteria[i].Cut is { } cut)
                rejections[i] += passes.CountBeyond(values, cut, request.Statistic.Tail == Tail.Lower) * Tally.WholeRejection;
        }
    }

    [MethodImpl(Pass)]
    private void AddToList(ReadOnlySpan<double> values, int parity)
    {
        bool names = firstKind == TallyKind.Outcomes;
        KeyCounter counter = listed ??= KeyCounter.Take();
        for (int i = 0; i < values.Length && IsCold; i++)
            counter.Prefetch(names ? (long)values[i] : Tally.KeyOf(values[i]));
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
                counter.Add(names ? (long)value : Tally.KeyOf(value), parity);
            parity ^= 1;
        }

        binning = !names && counter.Count > Tally.MaxValues;
    }

    [MethodImpl(Pass)]
    private void AddToBins(ReadOnlySpan<double> values, ReadOnlySpan<double> padded, int parity)
    {
        if (window.Length == 0)
            PlaceWindow(values);

        passes.Bin(padded, bins, batch, windowStart, parity);
        ReadOnlySpan<long> places = MemoryMarshal.Cast<double, long>(batch)[..values.Length];
        usedParts |= IsCold ? BinWindow.PartsOf(window, places) : ulong.MaxValue;
        for (int i = 0; (i += BinWindow.Count(window, places[i..])) < places.Length; i++)
        {
            long at = places[i];
            uint missed = (ulong)at < (ulong)window.Length ? BinWindow.Carry : 1;
            if (!double.IsNaN(values[i]))
                (outlying ??= KeyCounter.Take()).Add(windowStart + (at >> 1), (int)at & 1, missed);
        }
    }

    /// <summary>Puts the window around the first values seen. Its place changes speed only.</summary>
    private void PlaceWindow(ReadOnlySpan<double> values)
    {
        Span<double> some = stackalloc double[15];
        int count = 0;
        for (int i = 0; i < values.Length && count < some.Length; i++)
        {
            if (Math.Abs(values[i] - bins.Centre) < 1e200 * bins.Scale)
                some[count++] = values[i];
        }

        some[..count].Sort();
        windowStart = (count == 0 ? 0 : bins.IndexOf(some[count / 2])) - BinWindow.Bins / 2;
        window = BinWindow.Take();
    }

    private abstract class Passes
    {
        public abstract int CountBeyond(ReadOnlySpan<double> values, double cut, bool below);

        /// <summary>
        /// As integers, twice each value's place in the window, by <see cref="Bins.IndexOf"/> of the rounded value, plus its
        /// replicate's parity.
        /// </summary>
        public abstract void Bin(ReadOnlySpan<double> values, Bins bins, Span<double> places, long windowStart, int parity);
    }

    private sealed class Factory : IKernelFactory<double, Passes>
    {
        public Passes Create<V>()
            where V : unmanaged, ILanes<V, double> => new Passes<V>();
    }

    private sealed class Passes<V> : Passes
        where V : unmanaged, ILanes<V, double>
    {
        [MethodImpl(Pass)]
        public override int CountBeyond(ReadOnlySpan<double> values, double cut, bool below)
        {
            V flip = V.Of(below ? -0.0 : 0.0), bound = V.Of(cut) ^ flip;
            int count = 0;
            foreach (V value in MemoryMarshal.Cast<double, V>(values))
                count += V.CountLess(bound, value ^ flip);
            return count;
        }

        [MethodImpl(Pass)]
        public override void Bin(ReadOnlySpan<double> values, Bins bins, Span<double> places, long windowStart, int parity)
        {
            ReadOnlySpan<V> input = MemoryMarshal.Cast<double, V>(values);
            Span<V> output = MemoryMarshal.Cast<double, V>(places);
            V origin = V.Of(bins.Origin), perScale = V.Of(1 / bins.Scale), start = V.OfBits(-windowStart);
            V parities = MemoryMarshal.Cast<long, V>([0, 1, 0, 1, 0, 1, 0, 1])[0] ^ V.OfBits(parity), flip = V.OfBits(V.Count % 2);
            for (int i = 0; i < input.Length; i++)
            {
                V rounded = V.AddBits(input[i], V.OfBits(1L << (Tally.RoundedBits - 1))) & V.OfBits(-1L << Tally.RoundedBits);
                V x = (rounded - origin) * perScale;
                V index = V.AddBits(V.Abs(x) + V.Of(1), V.OfBits(-Bins.OneBits)) >>> Bins.DroppedBits;
                output[i] = V.AddBits(V.IfLess(x, V.Of(0), index ^ V.OfBits(-1), index), start) << 1 | parities;
                parities ^= flip;
            }
        }
    }
}
