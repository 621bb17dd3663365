using System.CommandLine;

namespace Eksq.Submitter.Output;

/// <summary>The forms in which a command prints rows.</summary>
internal enum OutputFormat
{
    /// <summary>Aligned columns with rounded numbers, for people.</summary>
    Table,

    /// <summary>RFC 4180, at full precision.</summary>
    Csv,

    /// <summary>An array of objects, at full precision.</summary>
    Json,
}

internal static class FormatOption
{
    /// <summary>The flag <c>--format table|csv|json</c>.</summary>
    public static Option<OutputFormat> Create() => new("--format")
    {
        Description = "A table to read (the default), or csv or json at full precision",
        HelpName = "table|csv|json",
        CustomParser = result =>
        {
            string word = result.Tokens[0].Value;
            if (word.All(char.IsAsciiLetter) && Enum.TryParse(word, ignoreCase: true, out OutputFormat format))
                return format;
            result.AddError($"--format is '{word}'; it must be table, csv or json.");
            return default;
        },
    };
}
