using Eksq.Stats;
using Eksq.Stats.Results;
using Eksq.Stats.Studies;
using Eksq.Submitter.Results;
using static Eksq.Submitter.Tests.Results.Folders;

namespace Eksq.Submitter.Tests.Results;

public sealed class ResultsWriterTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Folder => scratch.Folder;

    private string[] Names => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    [Fact]
    public async Task Size_OfACoin_ReadsBackInItsColumns()
    {
        await WriteAsync(Folder, Coin);

        Assert.Equal(
            "coin,multinomial,10,2,5,none,pearson,exact,,0.05,chi-square,1,3.84,22,0,conservative",
            await RowAsync(Folder, """
                SELECT study, design, n, classes, min_expected, estimate, statistic, method, replicates, alpha, rule, df,
                    round(critical_value, 2), round(size * 1024, 9), se, verdict FROM size
                """));
    }

    [Fact]
    public async Task Tables_WithoutRows_CanBeQueried()
    {
        await WriteAsync(Folder, Coin);

        Assert.Equal("n,power\n", await QueryAsync(Folder, "SELECT n, power FROM power"));
        Assert.Equal("0", await RowAsync(Folder, "SELECT count(*) FROM decision, distribution, sample_size"));
    }

    [Fact]
    public async Task SampleSize_WithATarget_FollowsTheSawTooth()
    {
        await WriteAsync(Folder, """
            {design: multinomial, n: {from: 25, to: 40, by: 1}, hypothesis: {classes: 2}, alternatives: {weights: [3, 1]},
             rules: eks, alpha: 0.05, target_power: 0.8}
            """);

        // By scipy.stats.binom: the two-sided exact test first has 80% power at n = 30, and last falls short at n = 34.
        Assert.Equal("30,35,30", await RowAsync(Folder, "SELECT first_n, stable_n, n FROM sample_size"));
    }

    [Fact]
    public async Task Metadata_OfEachFile_HoldsTheVersionsSeedAndStudy()
    {
        string yaml = Coin.Replace("n: 10", "n: 10, seed: 77", StringComparison.Ordinal);
        await WriteAsync(Folder, yaml);

        foreach (string path in Directory.GetFiles(Folder))
        {
            Stamp stamp = (await Stamp.ReadAsync(path))!;
            Assert.Equal((Versions.Format, Versions.Engine, "77"), (stamp.Format, stamp.Engine, stamp.Seed));
            Assert.Equal(Study.Parse(yaml).Id, Study.Parse(stamp.Study).Id);
        }
    }

    [Fact]
    public async Task Files_SameRowsInOtherBatches_AreIdenticalAndKeepTheirOrder()
    {
        SizeRow[] rows = [.. Enumerable.Range(1, TableFile.RowsPerGroup + 100).Select(n => Level(n, hypothesis: $"h{n % 7}"))];
        await WriteAsync(scratch.PathOf("a"), rows.Chunk(1).Select(Cell));
        await WriteAsync(scratch.PathOf("b"), rows.Chunk(10_001).Select(Cell));

        Assert.Equal(Contents(scratch.PathOf("a")), Contents(scratch.PathOf("b")));
        Assert.Equal($"{rows.Length}", await RowAsync(scratch.PathOf("a"),
            "SELECT count(*) FROM (SELECT *, row_number() OVER () AS i FROM size) WHERE n = i AND hypothesis = 'h' || i % 7"));
    }

    [Fact]
    public async Task Columns_RepeatedZerosAndNulls_StayApart()
    {
        double?[] cuts = [null, null, 0.0, 0.0, -0.0, null, -0.0, 0.0, 2, 2, null];
        await WriteAsync(Folder, [Cell([.. cuts.Select(cut => Level(1) with { CriticalValue = cut })])]);

        Assert.Equal(
            "null null 0.0 0.0 -0.0 null -0.0 0.0 2.0 2.0 null",
            await RowAsync(Folder, "SELECT string_agg(coalesce(critical_value::VARCHAR, 'null'), ' ') FROM size"));
    }

    // DuckDB skips a row group by its recorded least and greatest value. UTF-16 orders the last two labels unlike UTF-8.
    [Fact]
    public async Task Filters_OnAwkwardValues_FindTheirRows()
    {
        string[] labels = ["a", "B", "_", "é", "Z", "\uff21", "\U0001F600"];
        double[] sizes = [double.NaN, 0, 5e-324, 0.1, 1, double.PositiveInfinity, double.NegativeInfinity];
        await WriteAsync(Folder, labels.Zip(sizes).Select(pair => Cell(Level(1, size: pair.Second, hypothesis: pair.First))));

        foreach (var (label, size) in labels.Zip(sizes))
        {
            Assert.Equal("1", await RowAsync(Folder, $"SELECT count(*) FROM size WHERE hypothesis = '{label}'"));
            Assert.Equal(
                label, await RowAsync(Folder, $"SELECT hypothesis FROM size WHERE size = '{Submitter.Output.Values.Full(size)}'"));
        }
    }

    [Fact]
    public async Task Writer_GivenUp_LeavesTheEarlierTablesAlone()
    {
        await WriteAsync(Folder, Coin);
        string[] before = Contents(Folder);

        await using (var writer = await ResultsWriter.CreateAsync(Folder, Study.Parse(Coin)))
        {
            await writer.AddAsync(Cell([.. Enumerable.Repeat(Level(5), TableFile.RowsPerGroup + 1)]));
            Assert.Equal("10", await RowAsync(Folder, "SELECT max(n) FROM size"));
            Assert.All(
                Names, name => Assert.Contains(TableCatalogue.All, table => name == table.FileName || name == table.PartialFileName));
        }

        Assert.Equal(before, Contents(Folder));
    }

    [Fact]
    public async Task Writer_AfterAnotherDesignAndAKill_ClearsOnlyWhatEksqWrote()
    {
        await WriteAsync(Folder, Coin);
        scratch.Write(TableCatalogue.Size.PartialFileName, "half a file");
        scratch.Write(TableCatalogue.Accuracy.PartialFileName, "half a file");
        scratch.Write("power.parquet", "the user's own");
        scratch.Write("notes.parquet", "the user's own");

        await WriteAsync(Folder, Approximations);

        Assert.Equal(["accuracy.parquet", "notes.parquet", "power.parquet", "quantile.parquet"], Names);
        Assert.Equal("6", await RowAsync(Folder, "SELECT count(*) FROM accuracy"));
    }

    public void Dispose() => scratch.Dispose();
}
