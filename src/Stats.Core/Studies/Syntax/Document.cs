using System.Text;

namespace Eksq.Stats.Studies.Syntax;

/// <summary>Turns the text of a study into nodes.</summary>
internal static class Document
{
    /// <exception cref="StudyException">The text is neither YAML nor JSON, or is too large or too deep.</exception>
    public static Node Read(string text)
    {
        if (text.Length > Limits.Bytes || Encoding.UTF8.GetByteCount(text) > Limits.Bytes)
            throw new StudyException(null, $"the study is too large: {Limits.BytesText}.");

        // Text that was copied from a web page or a word processor has no-break spaces where it seems to have spaces.
        text = text.TrimStart('\uFEFF').Replace('\u00A0', ' ');

        // JSON is YAML too, except for its tabs and some escapes. What only looks like JSON may still be YAML.
        return (text.AsSpan().TrimStart() is ['{', ..] ? JsonNodes.TryRead(text) : null) ?? YamlNodes.Read(text);
    }
}
