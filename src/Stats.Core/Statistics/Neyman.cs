namespace Eksq.Stats.Statistics;

/// <summary>Neyman's modified X² = Σ (v − e)² / v. An empty class with e > 0 makes it infinite, and so rejects.</summary>
internal sealed record Neyman : AdditiveStatistic
{
    public override string Name => "neyman";

    public override bool HasChiSquareLimit => true;

    public override double Term(long count, in ClassSlot slot)
    {
        double excess = count - slot.Expected;
        return excess == 0 ? 0 : excess * (excess / count);
    }
}
