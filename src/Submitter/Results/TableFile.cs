using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace Eksq.Submitter.Results;

/// <summary>One table on its way to disk: a Parquet file under a temporary name, filled a row group at a time.</summary>
internal sealed class TableFile(
    string directory, ResultTable table, string study, DataField[] fields, FileStream stream, ParquetWriter writer) : IAsyncDisposable
{
    /// <summary>
    /// Row groups end by count alone, so the file does not depend on how rows were handed in. With many more rows, the dictionary
    /// that Parquet.Net makes for each text column would be a large object, and bring on full collections.
    /// </summary>
    public const int RowsPerGroup = 30_000;

    private readonly RowGroup pending = new(table.Columns, study);

    public ResultTable Table => table;

    public long RowCount { get; private set; }

    public static async Task<TableFile> CreateAsync(string directory, ResultTable table, Stamp stamp)
    {
        var stream = new FileStream(
            Path.Combine(directory, table.PartialFileName), FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        (DataField[] fields, ParquetWriter writer) = await OpenAsync(table.Columns, stream);
        writer.CustomMetadata = stamp.ToMetadata();
        return new TableFile(directory, table, stamp.Name, fields, stream, writer);
    }

    /// <summary>Writes a row to nowhere. The runtime so compiles the writer while the silo starts, and not after the last row.</summary>
    public static async Task RehearseAsync()
    {
        Column[] columns =
        [
            Column.Study, Column.Whole<object>("whole", _ => 0, ""), Column.Real<object>("real", _ => 0, ""),
            Column.Flag<object>("flag", _ => false, ""),
        ];
        (DataField[] fields, ParquetWriter writer) = await OpenAsync(columns, new MemoryStream());
        await using (writer)
        {
            var rows = new RowGroup(columns, "");
            rows.Add("");
            using var group = writer.CreateRowGroup();
            await rows.WriteAsync(group, fields);
        }
    }

    public async Task AddAsync(IReadOnlyList<object> rows)
    {
        RowCount += rows.Count;
        for (int i = 0, count = rows.Count; i < count; i++)
        {
            pending.Add(rows[i]);
            if (pending.Count == RowsPerGroup)
                await WriteGroupAsync();
        }
    }

    /// <summary>Writes the last rows and the footer, and waits until the disk has them.</summary>
    public async Task FinishAsync()
    {
        if (pending.Count > 0)
            await WriteGroupAsync();
        await writer.DisposeAsync();
        stream.Flush(flushToDisk: true);
        await stream.DisposeAsync();
    }

    /// <summary>Gives the finished file its name, in one step.</summary>
    public void Publish() => File.Move(stream.Name, Path.Combine(directory, Table.FileName), overwrite: true);

    /// <summary>Removes the file, unless it was published.</summary>
    public async ValueTask DisposeAsync()
    {
        try
        {
            await stream.DisposeAsync();
        }
        catch (IOException)
        {
            // The disk refused the last bytes of a file that is being given up; the write that failed first has said so.
        }

        File.Delete(stream.Name);
    }

    private static async Task<(DataField[] Fields, ParquetWriter Writer)> OpenAsync(IReadOnlyList<Column> columns, Stream stream)
    {
        DataField[] fields = [.. columns.Select(Field)];

        // Snappy is what every reader knows, and it starts faster than Zstandard.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        foreach (var column in columns.Where(column => column.Type == ColumnType.Varchar))
            options.ColumnEncodingHints[column.Name] = EncodingHint.Dictionary;
        return (fields, await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options));
    }

    private static DataField Field(Column column) => column.Type switch
    {
        ColumnType.Varchar => new DataField<string>(column.Name),
        ColumnType.Bigint => new DataField<long?>(column.Name),
        ColumnType.Boolean => new DataField<bool?>(column.Name),
        _ => new DataField<double?>(column.Name),
    };

    // Readers skip a row group by the least and greatest value recorded for it. Parquet.Net finds those of text in the
    // order of UTF-16, where Parquet means UTF-8, so a filter could miss a label with an emoji. It has no setting for this.
    private static void ForgetTextRanges(ParquetRowGroupWriter group)
    {
        foreach (var chunk in Footer(group).Columns)
        {
            if (chunk.MetaData is { Type: Parquet.Meta.Type.BYTE_ARRAY, Statistics: { } range })
                range.Min = range.Max = range.MinValue = range.MaxValue = null;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_owGroup")]
    private static extern ref Parquet.Meta.RowGroup Footer(ParquetRowGroupWriter group);

    private async Task WriteGroupAsync()
    {
        using var group = writer.CreateRowGroup();
        await pending.WriteAsync(group, fields);
        group.CompleteValidate();
        ForgetTextRanges(group);
    }
}
