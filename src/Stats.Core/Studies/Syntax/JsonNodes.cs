using System.Text;
using System.Text.Json;

namespace Eksq.Stats.Studies.Syntax;

/// <summary>Reads JSON, keeping lines and duplicate keys. Comments and trailing commas are let through.</summary>
internal sealed class JsonNodes(byte[] utf8)
{
    private int counted;
    private int line = 1;

    /// <summary>Null where the text is not JSON.</summary>
    public static Node? TryRead(string text)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        var json = new Utf8JsonReader(utf8, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        try
        {
            json.Read();
            Node root = new JsonNodes(utf8).Read(ref json);
            return json.Read() ? null : root;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private Node Read(ref Utf8JsonReader json)
    {
        line += utf8.AsSpan(counted..(int)json.TokenStartIndex).Count((byte)'\n');
        counted = (int)json.TokenStartIndex;
        int start = line;
        Node.CheckDepth(json.CurrentDepth, start);
        switch (json.TokenType)
        {
            case JsonTokenType.StartArray:
                List<Node> items = [];
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                    items.Add(Read(ref json));
                return new ListNode(start, items);

            case JsonTokenType.StartObject:
                List<(ScalarNode, Node)> entries = [];
                while (json.Read() && json.TokenType != JsonTokenType.EndObject)
                {
                    var key = (ScalarNode)Read(ref json);
                    json.Read();
                    entries.Add((key, Read(ref json)));
                }

                return new MapNode(start, entries);

            case JsonTokenType.String or JsonTokenType.PropertyName or JsonTokenType.Null:
                return new ScalarNode(start, json.GetString() ?? "");

            default:
                return new ScalarNode(start, Encoding.UTF8.GetString(json.ValueSpan));
        }
    }
}
