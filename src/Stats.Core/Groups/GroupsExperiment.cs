using System.Globalization;
using Eksq.Stats.Designs;
using Eksq.Stats.Exact;
using Eksq.Stats.Laws;
using Eksq.Stats.Simulation;

namespace Eksq.Stats.Groups;

/// <summary>Groups drawn from one population, scored against a binomial or Poisson hypothesis.</summary>
internal sealed class GroupsExperiment(GroupSeries series, GroupPopulation population) : Experiment
{
    /// <summary>What is drawn. The same samples serve whether the mean is known or estimated.</summary>
    private string Sampling => string.Create(CultureInfo.InvariantCulture, $"groups {series.Groups} {population.Key}");

    public override string Key => field ??= $"{Sampling} {(series.IsFitted ? "mle" : series.Hypothesis.Key)}";

    public override ExactMethod? Exact(Probe probe) => LawWriter.Plan(
        GroupLaws.Plan(series, population, probe),
        population == series.Hypothesis ? null : () => GroupLaws.Plan(series, series.Hypothesis, probe),
        probe,
        () => series.Bins);

    public override double ReplicateCost(IReadOnlyList<Probe> probes) =>
        series.Groups * (2.5 + probes.Sum(probe => ClassSum.IsPearson(probe.Statistic) ? 0 : 2.0)) + 20 * probes.Count;

    public override ISimulator Simulator(IReadOnlyList<Probe> probes, ulong seed) =>
        GroupsSimulator.Create(series, population, probes, RandomKey.For(seed, Sampling));
}
