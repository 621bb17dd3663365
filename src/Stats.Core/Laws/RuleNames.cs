namespace Eksq.Stats.Laws;

/// <summary>The rules as users write them.</summary>
internal static class RuleNames
{
    public static string Name(this Rule rule) => rule == Rule.ChiSquare ? "chi-square" : rule.ToString().ToLowerInvariant();
}
