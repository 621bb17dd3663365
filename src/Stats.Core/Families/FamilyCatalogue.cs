namespace Eksq.Stats.Families;

/// <summary>The families, by their names in a study file.</summary>
internal static class FamilyCatalogue
{
    private static readonly Func<double, Family>[] Makers =
    [
        _ => new NormalFamily(),
        _ => new ExponentialFamily(),
        shape => new WeibullFamily(shape),
        shape => new LognormalFamily(shape),
        shape => new GammaFamily(shape),
        _ => new GumbelFamily(),
        _ => new GumbelMinFamily(),
        _ => new LogisticFamily(),
        _ => new UniformFamily(),
        _ => new LaplaceFamily(),
        _ => new CauchyFamily(),
        shape => new StudentTFamily(shape),
    ];

    private static readonly Dictionary<string, Func<double, Family>> ByName =
        Makers.ToDictionary(make => make(1).Name, StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<string> Names { get; } = [.. Makers.Select(make => make(1).Name)];

    /// <summary>Whether the named family needs a shape.</summary>
    public static bool HasShape(string name) => Maker(name)(1).Shape is not null;

    /// <summary>The named family. One that has a shape needs it finite and above 0; the others ignore it.</summary>
    public static Family Create(string name, double? shape = null) =>
        Maker(name)(HasShape(name) ? Numerics.Require.Positive(shape ?? double.NaN, nameof(shape)) : 1);

    private static Func<double, Family> Maker(string name) => ByName.GetValueOrDefault(name)
        ?? throw new ArgumentException($"There is no family '{name}'; choose from {string.Join(", ", Names)}.", nameof(name));
}
