namespace Eksq.Stats.Simulation;

/// <summary>
/// Names an array of random 32-bit words with a row for every replicate. Word w of replicate i is output w mod 4
/// of Philox4x32-10 at the counter (low half of i, high half of i, w div 4, stream).
/// </summary>
/// <param name="Bits">The generator's key.</param>
/// <param name="Stream">Tells apart the independent arrays that one experiment needs.</param>
internal readonly record struct RandomKey(ulong Bits, uint Stream = 0)
{
    /// <summary>The key for a seed and a description of what is sampled.</summary>
    public static RandomKey For(ulong seed, string content) => new(ContentKey.Bits($"{seed} {content}"));

    /// <summary>An independent key for one part of a sampler, whatever streams its caller uses.</summary>
    public RandomKey Derive(string purpose) => For(Bits, purpose) with { Stream = Stream };
}
