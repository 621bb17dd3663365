using System.Runtime.Intrinsics.X86;

namespace Eksq.Stats.Lanes;

/// <summary>Hints to the processor's cache. They change speed only.</summary>
internal static class Cache
{
    /// <summary>Starts to fetch an item, where the processor can, so that the waits for several overlap.</summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch<T>(ref T item)
        where T : unmanaged
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref item));
    }
}
