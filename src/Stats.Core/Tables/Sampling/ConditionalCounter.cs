using Eksq.Stats.Laws;
using Eksq.Stats.Simulation;
using Eksq.Stats.Statistics;

namespace Eksq.Stats.Tables.Sampling;

/// <summary>Counts the rejections of one probe's conditional rules, table by table.</summary>
internal sealed class ConditionalCounter
{
    private readonly int number;
    private readonly Statistic statistic;
    private readonly ConditionalRule[] rules;
    private readonly (int Criterion, Route Route)[] routes;
    private readonly TableBlock block;
    private readonly TallyBuilder tally;
    private readonly RandomKey key;
    private readonly ExactDecisions? exact;
    private readonly TableScore score;
    private readonly long[] counts;

    /// <param name="plan">How the population's rules are decided.</param>
    /// <param name="number">The probe's place among the simulator's.</param>
    /// <param name="probe">The probe.</param>
    /// <param name="block">The simulated tables.</param>
    /// <param name="tally">Where rejections are counted.</param>
    /// <param name="key">The random words for the search of neighbours.</param>
    public ConditionalCounter(RoutePlan plan, int number, Probe probe, TableBlock block, TallyBuilder tally, RandomKey key)
    {
        (this.number, statistic, this.block, this.tally, this.key) = (number, probe.Statistic, block, tally, key);
        score = new TableScore(statistic, Margins.Scratch(block.Rows, block.Columns, block.N));
        rules = [.. probe.Criteria.Select(criterion => new ConditionalRule(criterion, statistic, score.Margins.DegreesOfFreedom))];
        routes =
            [.. rules.Index().Where(rule => probe.Criteria[rule.Index].Cut is null).Select(rule => (rule.Index, plan.For(rule.Item)))];
        exact = Array.Exists(routes, route => route.Route == Route.Exact)
            ? new ExactDecisions(statistic, rules, block, plan.MarginsRecur)
            : null;
        counts = new long[block.Cells];
    }

    /// <summary>Decides the table in a lane, whose statistic is t, or asks the nested test to.</summary>
    public void Count(long replicate, int lane, Margins margins, double t, NestedTest nested, CancellationToken cancellation)
    {
        exact?.Start(margins);
        foreach ((int criterion, Route route) in routes)
        {
            ConditionalRule rule = rules[criterion];
            if (route == Route.Nested)
            {
                nested.Ask(number, statistic, criterion, rule, t);
                continue;
            }

            double chance = route == Route.Cut ? new CriticalRegion(rule.Cut(margins), 0).Chance(t)
                : rule.Rule == Rule.Continuity && t <= rule.Quantile ? 0
                : route == Route.Exact ? exact!.Chance(criterion, t, block, lane, cancellation)
                : double.IsInfinity(t) || HasNeighbour(replicate, lane, margins, t, 2 * rule.Quantile - t) ? 1 : 0;
            tally.AddRejections(criterion, (long)(chance * Tally.WholeRejection + 0.5));
        }
    }

    private bool HasNeighbour(long replicate, int lane, Margins margins, double t, double low)
    {
        block.ReadCounts(lane, counts);
        return NeighbourSearch.Finds(score.For(margins), counts, t, low, new ReplicateStream(key, replicate));
    }
}
