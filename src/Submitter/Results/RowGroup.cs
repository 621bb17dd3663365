using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet;
using Parquet.Schema;

namespace Eksq.Submitter.Results;

/// <summary>
/// The columns of the rows that are not written yet. Rows are taken apart in small batches, while they are still in the
/// processor's cache, and what neighbouring rows share, such as their cell, is read once for a whole run of them.
/// </summary>
internal sealed class RowGroup
{
    private const int Batch = 256;

    private readonly string study;
    private readonly List<object> pending = [];
    private readonly IBuffer[] buffers;
    private readonly Func<object, object?>[] holders;
    private readonly Run[] runs = new Run[Batch];

    /// <summary>The columns that read each of <see cref="holders"/>.</summary>
    private readonly IBuffer[][] readers;

    public RowGroup(IReadOnlyList<Column> columns, string study)
    {
        this.study = study;
        buffers = [.. columns.Select(BufferOf)];
        var byHolder = buffers.Index().GroupBy(buffer => columns[buffer.Index].Holder ?? Itself, buffer => buffer.Item).ToArray();
        (holders, readers) = ([.. byHolder.Select(group => group.Key)], [.. byHolder.Select(group => group.ToArray())]);
    }

    private interface IBuffer
    {
        void Add(ReadOnlySpan<Run> runs);

        Task WriteAsync(ParquetRowGroupWriter group, DataField field);
    }

    public int Count { get; private set; }

    public void Add(object row)
    {
        pending.Add(row);
        Count++;
        if (pending.Count == Batch)
            TakeApart();
    }

    /// <summary>Writes every column, and starts empty again.</summary>
    public async Task WriteAsync(ParquetRowGroupWriter group, DataField[] fields)
    {
        TakeApart();
        for (int i = 0; i < buffers.Length; i++)
            await buffers[i].WriteAsync(group, fields[i]);
        Count = 0;
    }

    private static object Itself(object row) => row;

    private static IBuffer BufferOf(Column column) => column switch
    {
        Column<double> reals => new Buffer<double>(reals),
        Column<long> integers => new Buffer<long>(integers),
        Column<bool> flags => new Buffer<bool>(flags),
        _ => new Buffer<ReadOnlyMemory<char>>((Column<ReadOnlyMemory<char>>)column),
    };

    private void TakeApart()
    {
        for (int i = 0; i < holders.Length && pending.Count > 0; i++)
        {
            int count = 0;
            bool isStudy = holders[i] == Column.Study.Holder;
            foreach (object row in pending)
            {
                object? holder = isStudy ? study : holders[i](row);
                if (count > 0 && runs[count - 1].Holder == holder)
                    runs[count - 1].Length++;
                else
                    runs[count++] = new(holder, 1);
            }

            foreach (IBuffer buffer in readers[i])
                buffer.Add(runs.AsSpan(0, count));
        }

        pending.Clear();
    }

    /// <summary>Consecutive rows that take a column's value from one record.</summary>
    private record struct Run(object? Holder, int Length);

    /// <summary>One column's values, each with the number of rows in succession that have it. Most columns seldom change.</summary>
    private sealed class Buffer<T>(Column<T> column) : IBuffer
        where T : struct
    {
        private readonly List<(T Value, bool IsDefined, int Length)> stretches = [];
        private int rows;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<Run> runs)
        {
            foreach ((object? holder, int length) in runs)
            {
                T? value = holder is null ? null : column.Value(holder);
                if (CollectionsMarshal.AsSpan(stretches) is [.., var last] all && last.IsDefined == value.HasValue
                    && AreSame(last.Value, value.GetValueOrDefault()))
                {
                    all[^1].Length += length;
                }
                else
                {
                    stretches.Add((value.GetValueOrDefault(), value.HasValue, length));
                }

                rows += length;
            }
        }

        public async Task WriteAsync(ParquetRowGroupWriter group, DataField field)
        {
            (T[] values, int[] levels) = (ArrayPool<T>.Shared.Rent(rows), ArrayPool<int>.Shared.Rent(rows));
            await group.WriteAllPartsAsync<T>(field, values.AsMemory(0, Spread(values, levels)), levels.AsMemory(0, rows), null, default);
            ArrayPool<T>.Shared.Return(values);
            ArrayPool<int>.Shared.Return(levels);
            stretches.Clear();
            rows = 0;
        }

        // 0 and −0 are equal, but not the same.
        private static bool AreSame(T a, T b) => a is double x && b is double y
            ? BitConverter.DoubleToInt64Bits(x) == BitConverter.DoubleToInt64Bits(y)
            : EqualityComparer<T>.Default.Equals(a, b);

        /// <summary>Lists the values that are not null, and for each row whether it has one. Gives the number of values.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Spread(Span<T> values, Span<int> levels)
        {
            int count = 0, row = 0;
            foreach ((T value, bool isDefined, int length) in CollectionsMarshal.AsSpan(stretches))
            {
                levels.Slice(row, length).Fill(isDefined ? 1 : 0);
                values.Slice(count, isDefined ? length : 0).Fill(value);
                (row, count) = (row + length, count + (isDefined ? length : 0));
            }

            return count;
        }
    }
}
