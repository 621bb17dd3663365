using Eksq.Submitter.Data;

namespace Eksq.Submitter.Tests.Data;

public class CellNumberTests
{
    private const double None = double.NaN;

    [Theory]
    [InlineData("12", 12, 12)]
    [InlineData("-1.5e3", -1500, None)]
    [InlineData("12,5", None, 12.5)]
    [InlineData("0,123", None, 0.123)]
    [InlineData("1,234", 1234, 1.234)]
    [InlineData("1.234", 1.234, 1234)]
    [InlineData("1234,567", None, 1234.567)]
    [InlineData("1,234,567", 1234567, None)]
    [InlineData("1.234,5", None, 1234.5)]
    [InlineData("1\u00a0234,5", None, 1234.5)]
    [InlineData("1'234.5", 1234.5, None)]
    [InlineData("\u2212１２．５", -12.5, None)]
    [InlineData("1,23,4", None, None)]
    [InlineData("1 234,567,890", None, None)]
    [InlineData("12%", None, None)]
    [InlineData("2024-01-02", None, None)]
    [InlineData("Infinity", None, None)]
    [InlineData("1e999", None, None)]
    public void Of_EachSpelling_GivesBothReadings(string cell, double withPoint, double withComma) =>
        Assert.Equal(new CellNumber(withPoint, withComma), CellNumber.Of(cell));
}
