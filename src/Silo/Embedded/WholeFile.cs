namespace Eksq.Silo.Embedded;

/// <summary>Writes a file so that it is there whole or not at all: write, flush, rename.</summary>
internal static class WholeFile
{
    public const string PartialSuffix = ".eksq-partial";

    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        string partial = path + PartialSuffix;

        // Deleting first keeps a link of that name from being followed.
        File.Delete(partial);
        using (var file = new FileStream(partial, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0))
        {
            file.Write(bytes);
            file.Flush(flushToDisk: true);
        }

        File.Move(partial, path, overwrite: true);
    }
}
