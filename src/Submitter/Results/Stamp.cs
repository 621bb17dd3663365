using System.Globalization;
using System.Text;
using DuckDB.NET.Data;
using Eksq.Stats;
using Eksq.Stats.Studies;

namespace Eksq.Submitter.Results;

/// <summary>What the metadata of every result file says about where it came from.</summary>
/// <param name="Format">The version of the file's layout.</param>
/// <param name="Engine">The version of the engine that computed it.</param>
/// <param name="Seed">The study's seed.</param>
/// <param name="Name">The study's name.</param>
/// <param name="Design">The study's design, which decides the tables that stand beside this one.</param>
/// <param name="Study">The study, as JSON that <c>eksq run</c> accepts.</param>
internal sealed record Stamp(int Format, int Engine, string Seed, string Name, string Design, string Study)
{
    private const string FormatKey = "eksq.format_version";
    private const string EngineKey = "eksq.engine_version";
    private const string SeedKey = "eksq.seed";
    private const string NameKey = "eksq.name";
    private const string DesignKey = "eksq.design";
    private const string StudyKey = "eksq.study";

    public static Stamp Of(Study study) => new(
        Versions.Format, Versions.Engine, study.Settings.Seed.ToString(CultureInfo.InvariantCulture), study.Name,
        study.Design, study.Json);

    /// <summary>The stamp of a Parquet file, or null if eksq did not write the file.</summary>
    /// <exception cref="InvalidDataException">The file cannot be read as Parquet.</exception>
    /// <remarks>DuckDB does the reading, because Parquet.Net can loop for ever on a damaged footer.</remarks>
    public static async Task<Stamp?> ReadAsync(string path)
    {
        // A file that may not be opened is not damaged, and raises its own error here.
        File.OpenHandle(path, share: FileShare.Read | FileShare.Delete).Dispose();

        await using DuckDBConnection connection = DuckDb.Open();
        await using DuckDBCommand command = connection.CreateCommand();
        string file = DuckDb.Literal(DuckDb.Pattern(Path.GetFullPath(path)));
        command.CommandText = $"SELECT hex(key), hex(value) FROM parquet_kv_metadata({file})";
        Dictionary<string, string> metadata = [];
        try
        {
            await using var pairs = await command.ExecuteReaderAsync();
            string Decode(int column) => Encoding.UTF8.GetString(Convert.FromHexString(pairs[column] as string ?? ""));
            while (await pairs.ReadAsync())
                metadata[Decode(0)] = Decode(1);
        }
        catch (Exception error) when (error is DuckDBException or InvalidOperationException)
        {
            throw new InvalidDataException(error.Message, error);
        }

        string Text(string key) => metadata.GetValueOrDefault(key) ?? "";
        int Number(string key) => int.TryParse(Text(key), CultureInfo.InvariantCulture, out int number) ? number : 0;
        return Number(FormatKey) > 0
            ? new Stamp(Number(FormatKey), Number(EngineKey), Text(SeedKey), Text(NameKey), Text(DesignKey), Text(StudyKey))
            : null;
    }

    public Dictionary<string, string> ToMetadata() => new()
    {
        [FormatKey] = Format.ToString(CultureInfo.InvariantCulture),
        [EngineKey] = Engine.ToString(CultureInfo.InvariantCulture),
        [SeedKey] = Seed,
        [NameKey] = Name,
        [DesignKey] = Design,
        [StudyKey] = Study,
    };
}
