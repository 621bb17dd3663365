using Eksq.Submitter.Data;
using static Eksq.Submitter.Tests.Data.Files;

namespace Eksq.Submitter.Tests.Data;

public class CountsReaderTests
{
    [Theory]
    [InlineData("1315\n108\n101\n32\n")]
    [InlineData("1315,108,101,32\n")]
    [InlineData("1315 108 101 32")]
    [InlineData("a;b;c;d;Total\n1315;108;101;32;1556\n")]
    [InlineData("seed,a,b,c,d\npeas,1315,108,101,32\n")]
    [InlineData("Peas\n\nclass,seeds\nClass 1,1315\nClass 2,108\nClass 3,101\nClass 4,32\nTotal,1556\n\nSource: made up\n")]
    [InlineData("class,seeds\nTotal,1556\na,\"1,315\"\nb,108\nc,101\nd,32.0\n")]
    [InlineData("face,seeds\n1,1315\n2,108\n3,101\n4,32\n")]
    [InlineData("errors,days\n0,1315\n1,108\n2,101\n3+,32\n")]
    [InlineData("dose,count,percent\n5,1315,84.5\n10,108,6.9\n20,101,6.5\n40,32,2.1\n")]
    [InlineData("1315\n108\n101\n32\n1556\n")]
    [InlineData("a,1315\nb,108\nc,101\nd,32\n,1556\n")]
    public void Read_FileAsPeopleSaveIt_GivesTheCleanCounts(string text) => Assert.Equal([1315, 108, 101, 32], Read(text).Counts);

    [Theory]
    [InlineData("1\n1\n2\n", 3, "Kept line 3")]
    [InlineData("a,10\nb,20\nc,30\n", 3, "Kept line 3")]
    [InlineData("a,10\nb,20\nAll,30\n", 2, "Left out line 3")]
    [InlineData("a,1\nb,1\nTotal,2\n", 2, "Left out line 3")]
    [InlineData("315\n108\n101\n32\n556\n", 4, "Left out line 5")]
    public void Read_LastCountIsTheSum_SaysWhatItDid(string text, int classes, string note)
    {
        Sheet sheet = Open(text, Counts);
        Assert.Equal(classes, CountsReader.Read(sheet, Counts, null).Counts.Length);
        Assert.Contains(note, Assert.Single(sheet.Notes));
    }

    [Fact]
    public void Read_DoubtfulTotal_IsSettledByTheWeightsOrTheFlag()
    {
        const string Text = "25\n25\n50\n";
        AssertRefused(() => Read(Text), "line 3", "--totals row", "--totals none");
        Assert.Equal([25, 25, 50], Read(Text, weights: new([1, 1, 2], false, "--weights")).Counts);
        Assert.Equal([25, 25], Read(Text, weights: new([1, 1], false, "--weights")).Counts);
        Assert.Equal([25, 25, 50], Read(Text, Counts with { Totals = TotalsIn.None }).Counts);
        Assert.Equal([25, 25], Read(Text, Counts with { Totals = TotalsIn.Row }).Counts);
    }

    [Theory]
    [InlineData("class,observed,expected\na,7,5.5\nb,4,5.5\nTotal,11,11\n")]
    [InlineData(",a,b\nObserved,7,4\nExpected,5.5,5.5\n")]
    public void Read_ExpectedCountsInTheFile_AreUsed(string text)
    {
        CountsData data = Read(text);
        Assert.Equal([7, 4], data.Counts);
        Assert.Equal(["a", "b"], data.Labels);
        Assert.Equal([5.5, 5.5], data.Weights!.Values!);
        Assert.True(data.Weights.AreExpected);
    }

    [Fact]
    public void Read_BlankLineInASingleColumn_IsNoted()
    {
        Sheet sheet = Open("count\n10\n\n12\n", Counts);
        Assert.Equal([10, 12], CountsReader.Read(sheet, Counts, null).Counts);
        Assert.Contains("1 blank", Assert.Single(sheet.Notes));
    }

    [Fact]
    public void Read_ClassesOfWeight_AreNotTheHypothesis() => Assert.Null(Read("weight,count\n50,7\n60,4\n").Weights);

    [Fact]
    public void Read_WeightsNamedByTheFlag_ComeFromThatColumn() =>
        Assert.Equal([3, 1], Read("seeds,mendel\n70,3\n30,1\n", weights: new(null, false, "--weights", "mendel")).Weights!.Values!);

    [Fact]
    public void Read_ColumnOfCategories_IsCountedInSortedOrder()
    {
        CountsData data = Read("genotype\naa\nAa\nAA\nNA\nAa\nAa\n");
        Assert.Equal(["AA", "Aa", "aa"], data.Labels);
        Assert.Equal([1, 3, 1], data.Counts);
        Assert.Equal(1, data.Missing);
        Assert.Equal([2, 1], Read("roll\n10\n9\n9\n", Counts with { Tabulate = true }).Counts);
    }

    [Theory]
    [InlineData("class,count\na,5\nb,-2\nc,2.5\n", "line 3", "negative", "line 4", "whole number")]
    [InlineData("class,count\na,5\nb,\nc,2\n", "line 3", "missing")]
    [InlineData("class,count\na,5\nb,6\nTotal,12\n", "line 4", "12", "11", "--totals none")]
    [InlineData("class;count\na;1.000\nb;25\n", "line 2", "--decimal comma")]
    [InlineData("class,count\na,1e13\nb,25\n", "line 2", "1,000,000,000,000")]
    [InlineData("class,count,expected\na,1,-1\nb,2,4\n", "line 2", "'expected'", "negative")]
    [InlineData("yes,no\n1,2\n3,5\n", "--column", "--as table")]
    public void Read_DoubtOrFault_NamesThePlaceAndTheRemedy(string text, params string[] phrases) =>
        AssertRefused(() => Read(text), phrases);

    private static CountsData Read(string text, ReadOptions? options = null, ClassWeights? weights = null) =>
        CountsReader.Read(Open(text, options ?? Counts), options ?? Counts, weights);
}
