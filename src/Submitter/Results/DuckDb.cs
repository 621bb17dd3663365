using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace Eksq.Submitter.Results;

/// <summary>How eksq opens DuckDB, and hands it text and paths.</summary>
internal static partial class DuckDb
{
    /// <summary>A new database in memory, which neither fetches nor loads extensions.</summary>
    public static DuckDBConnection Open()
    {
        DuckDBConnection connection = new("DataSource=:memory:;autoinstall_known_extensions=false;autoload_known_extensions=false");
        connection.Open();
        return connection;
    }

    /// <summary>Text as an SQL string.</summary>
    public static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>The glob that matches only one full path, since DuckDB reads every path as a glob.</summary>
    /// <remarks>
    /// Its globs split at backslashes on every system, so a Unix name with one cannot be escaped. Such a glob matches
    /// nothing, and DuckDB then tries the path as it stands.
    /// </remarks>
    public static string Pattern(string path) =>
        !OperatingSystem.IsWindows() && path.Contains('\\') ? path : GlobCharacter().Replace(path, "[$0]");

    [GeneratedRegex(@"[\[*?]")]
    private static partial Regex GlobCharacter();
}
