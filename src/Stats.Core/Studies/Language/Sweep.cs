using System.Collections;

namespace Eksq.Stats.Studies.Language;

/// <summary>The values that a key runs through. None is made before it is asked for, so limits can be checked first.</summary>
internal abstract class Sweep(double bound)
{
    /// <summary>The key's name, for messages.</summary>
    public string Name { get; init; } = "";

    /// <summary>The number of values, counting duplicates. It is known at once, however large.</summary>
    public double Bound => bound;

    /// <summary>The number of values. Ask only when <see cref="Bound"/> is within the limits.</summary>
    public abstract int Count { get; }

    public abstract object? Boxed(int index);

    public static Sweep<T> Of<T>(params IReadOnlyList<T> values) => new(values.Count, () => (values.Count, index => values[index]));

    /// <summary>One sweep after another.</summary>
    public static Sweep<T> Concat<T>(params IReadOnlyList<Sweep<T>> sweeps) => new(sweeps.Sum(sweep => sweep.Bound), () =>
    {
        Sweep<T>[] parts = [.. sweeps.Where(sweep => sweep.Count > 0)];
        int[] starts = new int[parts.Length + 1];
        for (int i = 0; i < parts.Length; i++)
            starts[i + 1] = starts[i] + parts[i].Count;
        return (starts[^1], At);

        T At(int index)
        {
            int found = Array.BinarySearch(starts, index), part = found < 0 ? ~found - 1 : found;
            return parts[part][index - starts[part]];
        }
    });

    /// <summary>Every combination of the axes' values; the last axis runs fastest.</summary>
    public static Sweep<Point> Cross(IReadOnlyList<Sweep> axes, Fields? fields = null)
    {
        double bound = axes.Any(axis => axis.Bound == 0) ? 0 : axes.Aggregate(1.0, (product, axis) => product * axis.Bound);
        return new(bound, () => (Count(), index => new Point(axes, index, fields)));

        int Count() => bound == 0 ? 0 : axes.Aggregate(1, (product, axis) => product * axis.Count);
    }
}

/// <inheritdoc/>
internal sealed class Sweep<T>(double bound, Func<(int Count, Func<int, T> At)> open) : Sweep(bound), IReadOnlyList<T>
{
    private readonly Lazy<(int Count, Func<int, T> At)> values = new(open);

    public override int Count => values.Value.Count;

    public T this[int index] => values.Value.At(index);

    public override object? Boxed(int index) => this[index];

    public Sweep<TResult> Map<TResult>(Func<T, TResult> map) => new(Bound, () => (Count, index => map(this[index]))) { Name = Name };

    /// <summary>The first of each set of equal values, as the sweep of a key.</summary>
    public Sweep<T> Unique(string name) => new(Bound, () =>
    {
        HashSet<object?> seen = [];
        int[] firsts = [.. Enumerable.Range(0, Count).Where(index => Count == 1 || seen.Add(Identity(this[index])))];
        return firsts.Length == Count ? values.Value : (firsts.Length, index => this[firsts[index]]);
    })
    { Name = name };

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static object? Identity(T value) => value is IDescribed described ? (described.Description, described.UserLabel) : value;
}

/// <summary>One combination of the values of some sweeps.</summary>
internal sealed class Point(IReadOnlyList<Sweep> axes, int index, Fields? fields)
{
    public T Of<T>(Sweep<T> axis) => axis[IndexIn(axis)];

    /// <summary>The value of a key of the mapping that is being swept.</summary>
    public T Of<T>(Key<T> key) => Of(fields!.Of(key));

    /// <summary>Whether an optional key of the mapping has a value.</summary>
    public bool Has(Key key) => fields!.Has(key);

    public int IndexIn(Sweep axis)
    {
        int rest = index;
        for (int i = axes.Count - 1; axes[i] != axis; i--)
            rest /= axes[i].Count;
        return rest % axis.Count;
    }
}
