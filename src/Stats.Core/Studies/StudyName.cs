using System.Text;

namespace Eksq.Stats.Studies;

/// <summary>A study's name is also a folder's, so it must be one step of a path on every system.</summary>
internal static class StudyName
{
    public const string Default = "study";

    /// <summary>In characters, and twice as many bytes: file systems allow 255.</summary>
    public const int Longest = 100;

    /// <summary>Null for a good name; else what a name must be.</summary>
    public static string? Fault(string name) =>
        name.Any(IsForbidden) || name.StartsWith('.')
            ? @"a folder's name, without / \ : or control characters, and not starting with a dot. To choose the folder, use --out"
        : Encoding.UTF8.GetByteCount(name) > 2 * Longest ? "shorter, since it is a folder's name"
        : null;

    /// <summary>The nearest good name to the stem of a file's name.</summary>
    public static string From(string stem)
    {
        Rune[] runes = [.. string.Concat(stem.Select(c => IsForbidden(c) ? '-' : c)).EnumerateRunes()];
        for (int count = Math.Min(runes.Length, Longest); count > 0; count--)
        {
            string name = string.Concat(runes[..count]).Trim().TrimStart('.', ' ');
            if (name.Length is > 0 and <= Longest && Fault(name) is null)
                return name;
        }

        return Default;
    }

    private static bool IsForbidden(char c) => c is '/' or '\\' or ':' || char.IsControl(c);
}
