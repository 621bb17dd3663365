namespace Eksq.Stats.Approximations;

/// <summary>The approximations to chi-square, in the order of results.</summary>
internal static class ApproximationCatalogue
{
    public static IReadOnlyList<ChiSquareApproximation> All { get; } =
    [
        PowerApproximation.Normal,
        PowerApproximation.Fisher,
        PowerApproximation.WilsonHilferty,
        PowerApproximation.WilsonHilfertyMode,
        new CorrectedWilsonHilferty(),
        PowerApproximation.FourthRoot,
        PowerApproximation.Goria,
        new PeizerPratt(),
        PowerApproximation.Canal,
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(approximation => approximation.Name)];
}
