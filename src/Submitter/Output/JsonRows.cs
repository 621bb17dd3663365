using System.Text.Encodings.Web;
using System.Text.Json;

namespace Eksq.Submitter.Output;

/// <summary>Rows as a JSON array with one object a line.</summary>
internal static class JsonRows
{
    public static void Write(TextWriter output, RowSet rows)
    {
        string[] keys = [.. rows.Names.Select(name => Value(name) + ": ")];
        bool any = false;
        foreach (object?[] row in rows.Rows)
        {
            output.WriteLine(any ? "," : "[");
            any = true;
            for (int i = 0; i < keys.Length; i++)
            {
                output.Write(i == 0 ? "  {" : ", ");
                output.Write(keys[i]);
                output.Write(Value(row[i]));
            }

            output.Write('}');
        }

        output.WriteLine(any ? output.NewLine + "]" : "[]");
    }

    /// <summary>JSON has no word for infinity, but parsers read 1e999 as that. NaN becomes null.</summary>
    public static string Value(object? value) => value switch
    {
        null or double.NaN or float.NaN => "null",
        double.PositiveInfinity or float.PositiveInfinity => "1e999",
        double.NegativeInfinity or float.NegativeInfinity => "-1e999",
        string text => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        _ => Values.Full(value),
    };
}
