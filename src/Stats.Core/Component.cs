namespace Eksq.Stats;

/// <summary>A part of X² which, in the limit, is chi-square and independent of the other parts.</summary>
/// <param name="Name">What it measures, such as "linear". Classes, rows and columns are numbered from 1.</param>
/// <param name="Value">Its share of X².</param>
/// <param name="Df">Its degrees of freedom.</param>
public sealed record Component(string Name, double Value, int Df)
{
    /// <summary>The upper tail of chi-square at <see cref="Value"/>: a p-value if the part was chosen before seeing the data.</summary>
    public double P => ChiSquare.Survival(Value, Df);
}
