namespace Eksq.Stats.Work;

/// <summary>
/// The nanoseconds, on a nominal core, of what a cell needs besides its kernels. They size leases and give
/// <c>eksq plan</c> its times. No cell's rows depend on them, and neither does the choice between exact and simulated. They do bound
/// the sizes that <see cref="Studies.SizeScout"/> chooses, so a change can turn a stored study without n into another study.
/// </summary>
internal static class FixedCosts
{
    /// <summary>How many times its nominal cost anything takes in a run that keeps all cores busy.</summary>
    public const double Slowdown = 2;

    /// <summary>Starting a silo, and compiling the kernels.</summary>
    public const double Start = 1e9;

    /// <summary>Planning and leasing a cell; making and storing one row.</summary>
    public const double Cell = 100e3, Row = 5e3;

    /// <summary>Writing one row to Parquet, which no silo can take over.</summary>
    public const double WrittenRow = 2e3;

    /// <summary>Planning an exact law, and measuring it.</summary>
    public const double ExactLaw = 50e3;

    /// <summary>
    /// An exact method's cost errs on the high side, the more so the larger it is. Beyond this cost, only that share of it
    /// is expected.
    /// </summary>
    public const double LargeExact = 1e8, LargeExactShare = 0.3;

    /// <summary>Planning a simulation and building its tables; starting and ending the tally of one of its laws.</summary>
    public const double Simulator = 200e3, SimulatedLaw = 100e3;

    /// <summary>Not a cost: about how many populations' tables a process keeps.</summary>
    public const int CachedTables = 64;

    /// <summary>Taking one bin of a tally through its law to the measures; and one listed value, which must also be sorted.</summary>
    public const double Bin = 15, Value = 150;

    /// <summary>One quantile of chi-square, with the approximations at it.</summary>
    public const double Quantile = 1500;

    /// <summary>Not costs: the values that a long simulation typically finds of a continuous statistic, and of one of counts.</summary>
    public const double BinsUsed = 20_000, ValuesListed = 1000;

    /// <summary>An exact law typically has a value for each so much of its cost, up to some most.</summary>
    public const double CostOfExactValue = 400, MostExactValues = 3e5;
}
