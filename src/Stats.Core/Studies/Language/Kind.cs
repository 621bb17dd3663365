using System.Text.Json.Nodes;
using Eksq.Stats.Studies.Syntax;

namespace Eksq.Stats.Studies.Language;

/// <summary>What some text of a study means.</summary>
/// <param name="Values">The values that it stands for.</param>
/// <param name="Json">Its canonical spelling, which reads back as the same values.</param>
internal sealed record Parsed<T>(Sweep<T> Values, string Json)
{
    public Parsed(T value, string json)
        : this(Sweep.Of(value), json)
    {
    }
}

/// <summary>A kind of value: how one entry is read, and how the JSON Schema describes it. Lists are left to its key.</summary>
internal abstract class Kind<T>
{
    /// <summary>Ends the sentence "it must be …".</summary>
    public abstract string Expected { get; }

    /// <summary>Null, with the faults recorded, where the entry cannot be used.</summary>
    public abstract Parsed<T>? Read(Node node, Place place);

    public abstract JsonObject Schema(SchemaDefinitions definitions);

    /// <summary>Whether a node looks like one entry of this kind. A list that does not is a list of entries.</summary>
    public abstract bool Claims(Node node);

    /// <summary>The same entries as values of another type. The function runs only when a value is needed.</summary>
    public Kind<TResult> Map<TResult>(Func<T, TResult> map) => new Mapped<TResult>(this, map);

    /// <summary>Refuses an entry with a value for which <paramref name="fault"/> says what it must be. Not for ranges.</summary>
    public Kind<T> Must(Func<T, string?> fault) => new Checked(this, fault);

    /// <summary>This kind, or another for the entries that only the other claims.</summary>
    public Kind<T> Or(Kind<T> other) => new Either(this, other);

    private abstract class Wrapper<TResult>(Kind<T> inner) : Kind<TResult>
    {
        public override string Expected => Inner.Expected;

        protected Kind<T> Inner => inner;

        public override JsonObject Schema(SchemaDefinitions definitions) => Inner.Schema(definitions);

        public override bool Claims(Node node) => Inner.Claims(node);
    }

    private sealed class Mapped<TResult>(Kind<T> inner, Func<T, TResult> map) : Wrapper<TResult>(inner)
    {
        public override Parsed<TResult>? Read(Node node, Place place) =>
            Inner.Read(node, place) is { } parsed ? new(parsed.Values.Map(map), parsed.Json) : null;
    }

    private sealed class Checked(Kind<T> inner, Func<T, string?> fault) : Wrapper<T>(inner)
    {
        public override Parsed<T>? Read(Node node, Place place)
        {
            Parsed<T>? parsed = Inner.Read(node, place);
            if (parsed?.Values.Select(fault).FirstOrDefault(expected => expected is not null) is not { } expected)
                return parsed;

            place.Refuse(node, expected);
            return null;
        }
    }

    private sealed class Either(Kind<T> first, Kind<T> second) : Kind<T>
    {
        public override string Expected => $"{first.Expected}, or {second.Expected}";

        public override Parsed<T>? Read(Node node, Place place)
        {
            if (Claims(node))
                return (first.Claims(node) ? first : second).Read(node, place);

            place.Refuse(node, Expected);
            return null;
        }

        public override JsonObject Schema(SchemaDefinitions definitions) =>
            SchemaDefinitions.AnyOf(first.Schema(definitions), second.Schema(definitions));

        public override bool Claims(Node node) => first.Claims(node) || second.Claims(node);
    }
}
