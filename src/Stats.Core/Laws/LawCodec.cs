namespace Eksq.Stats.Laws;

/// <summary>
/// The stored form of tallies and exact laws: the format and engine versions, then variable-length integers. It writes
/// the present format and reads every one.
/// </summary>
internal static class LawCodec
{
    public static byte[] Encode(IReadOnlyList<Tally> tallies) => Write(writer => WriteAll(writer, tallies, tally =>
    {
        writer.Write((byte)tally.Kind);
        WriteBins(writer, tally.Bins);
        writer.Write7BitEncodedInt64(tally.EvenReplicates);
        writer.Write7BitEncodedInt64(tally.OddReplicates);
        writer.Write7BitEncodedInt64(tally.Refuted);
        WriteAll(writer, tally.Rejections, weight =>
        {
            writer.Write7BitEncodedInt64((long)(weight / Tally.WholeRejection));
            writer.Write7BitEncodedInt64((long)(weight % Tally.WholeRejection));
        });

        long previous = 0;
        WriteAll(writer, tally.Entries, entry =>
        {
            writer.Write7BitEncodedInt64(entry.Key - previous);
            writer.Write7BitEncodedInt64(entry.Even);
            writer.Write7BitEncodedInt64(entry.Odd);
            previous = entry.Key;
        });
    }));

    public static Tally[] DecodeTallies(byte[] data) => Read(data, (reader, format) => ReadAll(reader, () =>
    {
        var kind = (TallyKind)reader.ReadByte();
        Bins bins = ReadBins(reader);
        long even = reader.Read7BitEncodedInt64(), odd = reader.Read7BitEncodedInt64(), key = 0;
        long refuted = format >= 2 ? reader.Read7BitEncodedInt64() : 0;
        Int128[] rejections = ReadAll(
            reader, () => (Int128)reader.Read7BitEncodedInt64() * Tally.WholeRejection + reader.Read7BitEncodedInt64());
        int count = ReadCount(reader);
        var entries = new TallyEntries.Writer(count);
        for (int i = 0; i < count; i++)
            entries.Add(new(key += reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64()));
        return new Tally(kind, bins, entries.Finish(), even, odd, rejections) { Refuted = refuted };
    }));

    public static byte[] Encode(Law exact) => Write(writer =>
    {
        WriteAll(writer, exact.Values, writer.Write);
        WriteAll(writer, exact.Probabilities, writer.Write);
        WriteAll(writer, exact.Rejections, writer.Write);
        writer.Write(exact.Degenerate);
        writer.Write(exact.Dropped);
        writer.Write(exact.Bins.HasValue);
        if (exact.Bins is { } bins)
            WriteBins(writer, bins);
    });

    public static Law DecodeLaw(byte[] data) => Read(data, (reader, format) => new Law
    {
        Values = ReadAll(reader, reader.ReadDouble),
        Probabilities = ReadAll(reader, reader.ReadDouble),
        Rejections = ReadAll(reader, reader.ReadDouble),
        Degenerate = reader.ReadDouble(),
        Dropped = reader.ReadDouble(),
        Bins = reader.ReadBoolean() ? ReadBins(reader) : null,
    });

    private static byte[] Write(Action<BinaryWriter> body)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write7BitEncodedInt(Versions.Format);
        writer.Write7BitEncodedInt(Versions.Engine);
        body(writer);
        return stream.ToArray();
    }

    private static T Read<T>(byte[] data, Func<BinaryReader, int, T> body)
    {
        using var reader = new BinaryReader(new MemoryStream(data));
        try
        {
            int format = reader.Read7BitEncodedInt(), engine = reader.Read7BitEncodedInt();
            return Versions.IsLater(format, engine)
                ? throw new InvalidDataException($"A law was stored by {Versions.Later(format, engine)}. Update eksq.")
                : body(reader, format);
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException("A stored law is damaged.", error);
        }
    }

    private static void WriteBins(BinaryWriter writer, Bins bins)
    {
        writer.Write(bins.Centre);
        writer.Write(bins.Scale);
    }

    private static Bins ReadBins(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadDouble());

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
            write(item);
    }

    private static int ReadCount(BinaryReader reader) =>
        reader.Read7BitEncodedInt() is >= 0 and var count && count <= reader.BaseStream.Length ? count : throw new EndOfStreamException();

    private static T[] ReadAll<T>(BinaryReader reader, Func<T> read)
    {
        var items = new T[ReadCount(reader)];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }
}
