using System.Text.Json.Nodes;

namespace Eksq.Stats.Studies.Language;

/// <summary>The "definitions" of a JSON Schema (draft 7, which editors know best): one for each key, and a few shared ones.</summary>
internal sealed class SchemaDefinitions
{
    private readonly Dictionary<Key, string> names = [];

    public JsonObject All { get; } = [];

    public static JsonArray Strings(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    public static JsonObject AnyOf(params JsonObject[] schemas) =>
        schemas is [var only] ? only : new() { ["anyOf"] = Choices(schemas) };

    public static JsonObject List(JsonObject item, int fewest, int most) =>
        new() { ["type"] = "array", ["items"] = item, ["minItems"] = fewest, ["maxItems"] = most };

    /// <summary>A reference to a definition, which is made the first time.</summary>
    public JsonObject Named(string name, Func<JsonObject> define)
    {
        if (All.TryAdd(name, null))
            All[name] = define();
        return new() { ["$ref"] = $"#/definitions/{name}" };
    }

    /// <summary>An object with these keys and no others.</summary>
    public JsonObject Mapping(IReadOnlyList<Key> keys) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Reference(key)))),
        ["required"] = Strings(keys.Where(key => key.Required).Select(key => key.Name)),
        ["additionalProperties"] = false,
    };

    public JsonObject Reference(Key key)
    {
        if (!names.TryGetValue(key, out string? name))
        {
            int namesakes = names.Keys.Count(other => other.Name == key.Name);
            names[key] = name = namesakes == 0 ? key.Name : $"{key.Name}-{namesakes + 1}";
        }

        return Named(name, () => Define(key));
    }

    private static JsonArray Choices(IEnumerable<JsonObject> schemas) =>
        [.. schemas.SelectMany(schema => schema["anyOf"]?.AsArray().Select(choice => choice!.DeepClone()) ?? [schema])];

    private JsonObject Define(Key key)
    {
        List<JsonObject> choices = [key.EntrySchema(this)];
        if (key.Most > 1)
            choices.Add(new() { ["type"] = "array", ["items"] = Reference(key), ["minItems"] = 1 });
        if (key.MayBeNone)
            choices.Add(new() { ["enum"] = new JsonArray("none", new JsonArray()) });
        if (key.MayBeNull)
            choices.Add(new() { ["type"] = "null" });

        JsonObject schema = AnyOf([.. choices]);
        schema.Insert(0, "description", key.Description);
        if (key.Default is { } json)
            schema.Insert(1, "default", JsonNode.Parse(json));
        return schema;
    }
}
