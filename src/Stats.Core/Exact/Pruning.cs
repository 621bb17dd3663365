namespace Eksq.Stats.Exact;

/// <summary>How improbable a state must be for an exact method to drop it.</summary>
internal static class Pruning
{
    /// <summary>The floor of small problems: only what doubles could not hold is dropped.</summary>
    public const double None = 1e-300;

    /// <summary>The floor of large problems. A billion states just under it would come to 10⁻¹².</summary>
    public const double Floor = 1e-21;

    /// <summary>The costs up to which nothing is ever pruned, and up to which that is considered.</summary>
    public const double TinyCost = 3e6, SmallCost = 1.5e8;

    /// <summary>Whether a problem is small enough to do in full, given what it costs in full and pruned.</summary>
    public static bool SavesLittle(double full, double pruned) => full <= TinyCost || full <= Math.Min(SmallCost, 6 * pruned);
}
