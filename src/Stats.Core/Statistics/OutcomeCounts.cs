namespace Eksq.Stats.Statistics;

/// <summary>
/// The whole ordered vector of counts, Weibull (1973), section 4.3. The values of its law only name
/// outcomes; their order means nothing.
/// </summary>
internal sealed record OutcomeCounts : CountStatistic
{
    public override string Name => "counts";

    public override bool IsTest => false;
}
