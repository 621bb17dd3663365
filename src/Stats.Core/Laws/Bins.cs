namespace Eksq.Stats.Laws;

/// <summary>
/// Fixed fine bins for a statistic with too many values to list. A bin at distance d from the centre is between
/// (d + scale) / 8192 and (d + scale) / 4096 wide. Every law of one statistic in one cell uses the same bins.
/// </summary>
/// <param name="Centre">Roughly the statistic's mean under the hypothesis.</param>
/// <param name="Scale">Roughly its standard deviation there; above 0.</param>
internal readonly record struct Bins(double Centre, double Scale)
{
    /// <summary>The leading bits of a double's fraction that tell bins apart.</summary>
    public const int FractionBits = 12;

    public const int DroppedBits = 52 - FractionBits;

    /// <summary>The bits of 1.0, where bin 0 starts.</summary>
    public const long OneBits = 0x3FF0_0000_0000_0000;

    /// <summary>The centre, moved by an irrational share of a bin so that no round value lies on an edge.</summary>
    public double Origin => Centre + Scale * 9.325263171e-5;

    /// <summary>The bins around a chi-square variable.</summary>
    public static Bins ForChiSquare(double df) => new(df, Math.Sqrt(2 * Math.Max(df, 1)));

    /// <summary>The bin that holds a value, which may be infinite. Larger values lie in later bins.</summary>
    public long IndexOf(double value) => IndexOfScaled((value - Origin) * (1 / Scale));

    /// <summary>The bin that lies x scales from the origin.</summary>
    public static long IndexOfScaled(double x)
    {
        long index = (BitConverter.DoubleToInt64Bits(Math.Abs(x) + 1) - OneBits) >> DroppedBits;
        return x < 0 ? ~index : index;
    }

    public double LowerEdge(long index)
    {
        double distance = BitConverter.Int64BitsToDouble((Math.Abs(index) << DroppedBits) + OneBits) - 1;
        return Origin + Scale * (double.IsNaN(distance) ? double.PositiveInfinity : distance) * (index < 0 ? -1 : 1);
    }

    /// <summary>The width of the bin that holds a value.</summary>
    public double Width(double value) => LowerEdge(IndexOf(value) + 1) - LowerEdge(IndexOf(value));

    /// <summary>The value that stands for a bin in a law.</summary>
    public double Middle(long index) => LowerEdge(index) / 2 + LowerEdge(index + 1) / 2;
}
