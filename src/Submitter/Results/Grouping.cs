using System.Collections;

namespace Eksq.Submitter.Results;

/// <summary>
/// A table's rows gathered by some of its columns, in the order in which the groups first appear. It keeps only as
/// many groups as a summary can show, so its memory does not grow with the study.
/// </summary>
internal sealed class Grouping(IReadOnlyList<Column> keys, Column measure, Column? verdict)
{
    public const int MaxGroups = 16;

    private readonly OrderedDictionary<object?[], Group> groups = new(EqualityComparer<object?[]>.Create(
        StructuralComparisons.StructuralEqualityComparer.Equals, StructuralComparisons.StructuralEqualityComparer.GetHashCode));

    public IReadOnlyList<Column> Keys => keys;

    public IReadOnlyList<Group> Groups => groups.Values;

    /// <summary>Whether some rows belong to groups that found no room.</summary>
    public bool Overflowed { get; private set; }

    public void Add(object row)
    {
        var key = new object?[keys.Count];
        for (int i = 0; i < key.Length; i++)
            key[i] = keys[i].Read(row);

        if (!groups.TryGetValue(key, out Group? group))
        {
            if (groups.Count == MaxGroups)
            {
                Overflowed = true;
                return;
            }

            groups.Add(key, group = new Group(row));
        }

        group.Add(measure.Read(row), verdict?.Read(row) as string);
    }

    /// <summary>The rows that agree in the key columns.</summary>
    internal sealed class Group(object first)
    {
        public object First => first;

        public long Rows { get; private set; }

        public double? Lowest { get; private set; }

        public double? Highest { get; private set; }

        public Dictionary<string, long> Verdicts { get; } = [];

        public void Add(object? measure, string? verdict)
        {
            Rows++;
            if ((measure is long whole ? whole : measure as double?) is { } value)
                (Lowest, Highest) = (Math.Min(Lowest ?? value, value), Math.Max(Highest ?? value, value));
            if (verdict is not null)
                Verdicts[verdict] = Verdicts.GetValueOrDefault(verdict) + 1;
        }
    }
}
