using System.Diagnostics;

namespace Eksq.Grains;

/// <summary>Time for measuring durations within one process.</summary>
internal static class Clock
{
    /// <summary>Seconds since an arbitrary moment.</summary>
    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;
}
