using System.Globalization;
using System.Text.RegularExpressions;

namespace Eksq.Submitter.Reproduce;

/// <summary>One of a paper's tables, as it stands in the scanned text.</summary>
/// <remarks>
/// The files in Printed/ hold tables apart by blank lines. A table starts with <c>[kind key=value …] Name: caption</c>, and
/// may go on with remarks after <c>&gt;</c>. Then comes a grid, whose corner names the rows, with <c>-</c> for no entry,
/// <c>?</c> for an illegible digit and <c>_</c> for a space. An entry ending in <c>(a)</c> has its difference explained by the
/// line that starts so.
/// </remarks>
internal sealed partial record PrintedTable(string Name, string Caption, IReadOnlyList<string> Remarks, IReadOnlyList<Figure> Figures)
{
    public static IReadOnlyList<PrintedTable> Read(string paper)
    {
        using var reader = new StreamReader(typeof(PrintedTable).Assembly.GetManifestResourceStream($"printed/{paper}")!);
        return [.. reader.ReadToEnd().Split("\n\n").Select(text => Parse(text.Split('\n', StringSplitOptions.RemoveEmptyEntries)))];
    }

    private static PrintedTable Parse(string[] lines)
    {
        GroupCollection head = Heading().Match(lines[0]).Groups;
        var reasons = lines.Where(line => line[0] == '(').ToDictionary(line => line[1], line => line[4..]);
        string[][] grid =
        [
            .. lines.Skip(1).Where(line => line[0] is not ('(' or '>'))
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace('_', ' ')).ToArray()),
        ];

        List<Figure> figures = [];
        foreach (string[] entries in grid.Skip(1))
        {
            string row = string.Join(',', grid[0][0].Split(',').Zip(entries[0].Split(','), Labelled));
            foreach ((string column, string entry) in grid[0].Zip(entries).Skip(1).Where(cell => cell.Second != "-"))
            {
                var settings = Setting().Matches($"{head["settings"]} {row} {column}").ToDictionary(
                    match => match.Groups[1].Value, match => double.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture));
                (string printed, string? reason) = entry[^1] == ')' ? (entry[..^3], reasons[entry[^2]]) : (entry, null);
                figures.Add(new Figure(head["kind"].Value, row, Samples().Replace(column, ""), settings, printed, reason));
            }
        }

        string[] remarks = [.. lines.Where(line => line[0] == '>').Select(line => line[2..])];
        return new PrintedTable(head["name"].Value, head["caption"].Value, remarks, figures);
    }

    private static string Labelled(string key, string value) => char.IsLetter(value[0]) ? value : $"{key}={value}";

    [GeneratedRegex(@"^\[(?<kind>[\w-]+)(?<settings>.*?)\] (?<name>.+?): (?<caption>.+)$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"(\w+)=([^ ,]+)")]
    private static partial Regex Setting();

    [GeneratedRegex(@",samples=\d+")]
    private static partial Regex Samples();
}
