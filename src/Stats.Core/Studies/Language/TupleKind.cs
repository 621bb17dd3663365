using System.Text.Json.Nodes;
using Eksq.Stats.Studies.Syntax;

namespace Eksq.Stats.Studies.Language;

/// <summary>Items that belong together, as a mixture's parts do. Where they are swept, it stands for every combination.</summary>
internal sealed class TupleKind<T>(Kind<T> item, int most) : Kind<T[]>
{
    public override string Expected => $"a list of 1 to {most} entries, each {item.Expected}";

    public override bool Claims(Node node) => node is not ListNode { Items: [ListNode, ..] };

    public override Parsed<T[]>? Read(Node node, Place place)
    {
        if (node is not ListNode { Items: [_, ..] items } || items.Count > most)
        {
            place.Refuse(node, Expected);
            return null;
        }

        Parsed<T>[] parts = [.. items.Select((each, i) => item.Read(each, place.Item(i))).OfType<Parsed<T>>()];
        if (parts.Length < items.Count)
            return null;

        Sweep<T>[] axes = [.. parts.Select(part => part.Values)];
        return new(Sweep.Cross(axes).Map(at => axes.Select(at.Of).ToArray()), $"[{string.Join(',', parts.Select(part => part.Json))}]");
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => SchemaDefinitions.List(item.Schema(definitions), 1, most);
}
