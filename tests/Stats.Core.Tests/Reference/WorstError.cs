namespace Eksq.Stats.Tests.Reference;

/// <summary>Keeps the largest of many errors, and reports it: run with -showLiveOutput to see the figures in the docs.</summary>
internal sealed class WorstError
{
    private (double Error, string Where) worst = (-1, "nothing was compared");

    /// <summary>Relative error, measured against no less than <paramref name="floor"/>.</summary>
    public void Relative(double expected, double actual, object where, double floor = 1e-300) =>
        Add(expected == actual ? 0 : Math.Abs(actual - expected) / Math.Max(Math.Abs(expected), floor), expected, actual, where);

    public void Absolute(double expected, double actual, object where) => Add(Math.Abs(actual - expected), expected, actual, where);

    public void AssertBelow(double bound)
    {
        string report = $"worst error {worst.Error:G2} at {worst.Where}";
        TestContext.Current.TestOutputHelper?.WriteLine(report);
        Assert.True(worst.Error >= 0 && worst.Error < bound, report);
    }

    private void Add(double error, double expected, double actual, object where)
    {
        if (double.IsNaN(error) || error > worst.Error)
            worst = (error, $"{where}: {actual} for {expected}");
    }
}
