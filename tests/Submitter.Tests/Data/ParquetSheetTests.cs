using DuckDB.NET.Data;
using Eksq.Submitter.Data;
using static Eksq.Submitter.Tests.Data.Files;

namespace Eksq.Submitter.Tests.Data;

/// <summary>The files are written by DuckDB, which shares no code with the reader.</summary>
public class ParquetSheetTests
{
    [Theory]
    [InlineData("DOUBLE", "COMPRESSION snappy")]
    [InlineData("DOUBLE", "COMPRESSION zstd, PARQUET_VERSION v2")]
    [InlineData("FLOAT", "COMPRESSION gzip")]
    [InlineData("DECIMAL(9, 3)", "COMPRESSION uncompressed")]
    [InlineData("DECIMAL(30, 3)", "COMPRESSION snappy")]
    [InlineData("VARCHAR", "COMPRESSION snappy")]
    public void Sample_OfAnyType_KeepsValuesAndCountsNulls(string type, string settings)
    {
        byte[] file = Write($"SELECT 'a' id, [1] list, x::{type} AS hours FROM (VALUES (1.234), (NULL), (950), (0.1)) t(x)", settings);
        SampleData data = SampleReader.Read(Open(file, Sample), Sample);
        Assert.Equal([1.234, 950, 0.1], data.Values);
        Assert.Equal(1, data.Missing);
        Assert.Equal("data.csv, row 3, column 'hours'", data.Place(1));
    }

    [Theory]
    [InlineData("")]
    [InlineData(", PARQUET_VERSION v2")]
    public void Sample_InManyRowGroups_IsReadWhole(string version)
    {
        byte[] file = Write("SELECT CASE WHEN i % 7 > 0 THEN 3 * i END x FROM range(9000) t(i)", $"ROW_GROUP_SIZE 2048{version}");
        Assert.Equal(Enumerable.Range(0, 9000).Where(i => i % 7 > 0).Select(i => 3.0 * i),
            SampleReader.Read(Open(file, Sample), Sample).Values);
    }

    [Fact]
    public void Table_FromCountsOrCategories_IsTheSame()
    {
        byte[] laidOut = Write("SELECT g, a::UTINYINT a, b::BIGINT b FROM (VALUES ('x', 2, 1), ('y', 0, 1)) t(g, a, b)");
        byte[] records = Write("FROM (VALUES ('x', false), ('y', true), ('x', true), (NULL, true), ('x', false)) t(g, h)");
        Assert.Equal([[2, 1], [0, 1]], TableReader.Read(Open(laidOut, Table), Table).Counts);
        Assert.Equal([[2, 1], [0, 1]], TableReader.Read(Open(records, Table), Table).Counts);
    }

    [Fact]
    public void Open_FileCutShort_IsRefused() =>
        AssertRefused(() => Open(Write("SELECT 1.5 x")[..^9], Sample), "cannot be read as Parquet");

    internal static byte[] Write(string query, string settings = "COMPRESSION snappy")
    {
        using var scratch = new Scratch();
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = $"COPY ({query}) TO '{scratch.PathOf("data.parquet").Replace("'", "''")}' (FORMAT parquet, {settings})";
        command.ExecuteNonQuery();
        return File.ReadAllBytes(scratch.PathOf("data.parquet"));
    }
}
