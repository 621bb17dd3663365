using System.Globalization;

namespace Eksq.Submitter.Reproduce;

/// <summary>One printed number, and its place in its table.</summary>
/// <param name="Kind">What the table holds, which tells its paper how to recompute it.</param>
/// <param name="Row">The row's label: "n=10" or "mean".</param>
/// <param name="Column">The column's label.</param>
/// <param name="Settings">Every key=value of the table, the row and the column.</param>
/// <param name="Printed">The number with the digits that it was printed to.</param>
/// <param name="Reason">Why it is wrong, where that is known.</param>
internal sealed record Figure(
    string Kind, string Row, string Column, IReadOnlyDictionary<string, double> Settings, string Printed, string? Reason)
{
    /// <summary>The samples that the author simulated; infinite for a figure that he computed.</summary>
    public double Samples => Settings.GetValueOrDefault("samples", double.PositiveInfinity);

    /// <summary>Null where digits are illegible.</summary>
    public double? Value => Printed.Contains('?') ? null : double.Parse(Printed, CultureInfo.InvariantCulture);

    /// <summary>One unit in the last printed place.</summary>
    public double Unit => Math.Pow(10, (Parts is [_, var exponent] ? int.Parse(exponent, CultureInfo.InvariantCulture) : 0) - Decimals);

    private string[] Parts => Printed.Split('e');

    private int Decimals => Parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;

    public double this[string key] => Settings[key];

    /// <summary>A number in this figure's notation, with one more digit.</summary>
    public string Format(double value)
    {
        string pattern = $"0.{new string('0', Decimals + 1)}{(Parts.Length > 1 ? "e-00" : "")}";
        return (Math.Abs(value) < Unit / 20 ? 0 : value).ToString(pattern, CultureInfo.InvariantCulture);
    }
}
