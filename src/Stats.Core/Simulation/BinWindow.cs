using System.Numerics;
using System.Runtime.Intrinsics;
using Eksq.Stats.Lanes;
using Eksq.Stats.Laws;

namespace Eksq.Stats.Simulation;

/// <summary>
/// Even and odd counts of a run of bins, in 16 bits each so that several windows fit in the processor's cache. A window is far
/// larger than a short simulation's values, so a thread keeps its emptied ones for the next tallies.
/// </summary>
internal static class BinWindow
{
    public const int Bins = 1 << 16;

    /// <summary>What a count stood for when it wrapped round to 0.</summary>
    public const uint Carry = ushort.MaxValue + 1;

    /// <summary>A window has 64 parts of 2 to this power counts each.</summary>
    private const int PartBits = 11;

    private const int MostKept = 32;

    [ThreadStatic]
    private static Stack<ushort[]>? kept;

    /// <summary>A window of zeros.</summary>
    public static ushort[] Take() => kept is { Count: > 0 } ? kept.Pop() : new ushort[2 * Bins];

    /// <summary>A bit for each part that holds one of some places. On the way it has their counts brought into the cache.</summary>
    [MethodImpl(Pass)]
    public static ulong PartsOf(ushort[] window, ReadOnlySpan<long> places)
    {
        ulong parts = 0;
        foreach (long place in places)
        {
            int at = (int)place & (2 * Bins - 1);
            Cache.Prefetch(ref window[at]);
            parts |= 1UL << (at >> PartBits);
        }

        return parts;
    }

    /// <summary>Adds 1 at each place, until one lies outside the window or its count wraps round. Gives that one's index.</summary>
    /// <param name="window">The counts.</param>
    /// <param name="places">Twice a bin's place in the window, plus 1 for an odd replicate.</param>
    [MethodImpl(Pass)]
    public static int Count(Span<ushort> window, ReadOnlySpan<long> places)
    {
        for (int i = 0; i < places.Length; i++)
        {
            long at = places[i];
            if ((ulong)at >= (ulong)window.Length || ++window[(int)at] == 0)
                return i;
        }

        return places.Length;
    }

    /// <summary>The entries of a window, which the caller must not use again.</summary>
    /// <param name="window">The counts.</param>
    /// <param name="start">Its first bin.</param>
    /// <param name="parts">A bit for each part that may have been counted in. The others are not read.</param>
    /// <param name="most">A bound on the sum of the even counts, and on that of the odd ones.</param>
    [MethodImpl(Pass)]
    public static TallyEntries Empty(ushort[] window, long start, ulong parts, long most)
    {
        // Whether a bin is used cannot be predicted, so each gets a bit, without a branch.
        Span<uint> pairs = MemoryMarshal.Cast<ushort, uint>(window.AsSpan());
        Span<ulong> used = stackalloc ulong[Bins / 64];
        int count = 0;
        for (int word = 0; word < used.Length; word++)
        {
            if ((parts >> (128 * word >> PartBits) & 1) == 0)
                continue;

            ReadOnlySpan<Vector256<uint>> eights = MemoryMarshal.Cast<uint, Vector256<uint>>(pairs.Slice(64 * word, 64));
            ulong unused = 0;
            for (int k = 0; k < eights.Length; k++)
                unused |= (ulong)Vector256.Equals(eights[k], Vector256<uint>.Zero).ExtractMostSignificantBits() << (8 * k);
            count += BitOperations.PopCount(used[word] = ~unused);
        }

        ShortEntry[] entries = GC.AllocateUninitializedArray<ShortEntry>(count + 1);
        entries[0] = default;
        Move(MemoryMarshal.Cast<ushort, Pair>(window.AsSpan()), used, (int)start, entries.AsSpan(1));
        if ((kept ??= []).Count < MostKept)
            kept.Push(window);
        return TallyEntries.Adopt(entries, most);
    }

    [MethodImpl(Pass)]
    private static void Move(Span<Pair> pairs, ReadOnlySpan<ulong> used, int start, Span<ShortEntry> entries)
    {
        for (int word = 0, next = 0; word < used.Length; word++)
        {
            for (ulong left = used[word]; left != 0; left &= left - 1)
            {
                int at = (64 * word) + BitOperations.TrailingZeroCount(left);
                (entries[next++], pairs[at]) = (new(start + at, pairs[at].Even, pairs[at].Odd), default);
            }
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Pair(ushort Even, ushort Odd);
}
