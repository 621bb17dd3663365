namespace Eksq.Stats;

/// <summary>The versions stamped on everything that eksq stores.</summary>
public static class Versions
{
    /// <summary>The layout of stored studies, results, checkpoints and cluster state.</summary>
    public static int Format => 1;

    /// <summary>Changes whenever the numbers that a seed gives do. Tallies of two engines are never merged.</summary>
    public static int Engine => 1;
}
