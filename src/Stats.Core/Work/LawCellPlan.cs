using System.Globalization;
using Eksq.Stats.Designs;
using Eksq.Stats.Laws;
using Eksq.Stats.Measures;
using Eksq.Stats.Results;
using Eksq.Stats.Statistics;
using Eksq.Stats.Studies;

namespace Eksq.Stats.Work;

/// <summary>
/// Plans the laws that a cell's rows need. Each law's method depends on that law alone, and a law needed twice is planned once.
/// </summary>
internal sealed class LawCellPlan : CellPlan
{
    private readonly StudySettings settings;
    private readonly ReplicateLadder ladder;
    private readonly List<LawTask> tasks = [];
    private readonly TestBattery[] batteries;

    /// <summary>For each law, its task and its place among that task's probes.</summary>
    private readonly Dictionary<(string Experiment, string Probe), (int Task, int Probe)> places = [];

    /// <exception cref="InfeasibleExactException">The study demands exact laws, and one cannot be had.</exception>
    public LawCellPlan(Cell cell, StudySettings settings)
    {
        (Cell, this.settings) = (cell, settings);
        ladder = new ReplicateLadder(settings);
        batteries = [.. cell.Statistics.Select(statistic => new TestBattery(cell, statistic, settings))];
        foreach (IGrouping<string, Need> needs in Needs().DistinctBy(need => need.Key).GroupBy(need => need.Key.Experiment))
            Plan(needs);
    }

    public Cell Cell { get; }

    /// <summary>Whether the cell reports anything about its hypothesis alone: a level, or a law.</summary>
    public bool ReportsOnHypothesis =>
        batteries.Any(battery => battery.HasTests || (settings.KeepDistributions && battery.Probe.Statistic.IsTest));

    public override string Key => ContentKey.Of(string.Create(
        CultureInfo.InvariantCulture,
        $"{Cell.Label.Design} {Cell.Label.N} {Cell.Label.ClassesFollowN} {Cell.Label.Hypothesis.Text} {Cell.Hypothesis.Key}"));

    public override IReadOnlyList<LawTask> Tasks => tasks;

    public override IReadOnlyList<string> Skipped => Cell.Skipped;

    public override long FirstRound => ladder.First;

    public override bool IsAdaptive => ladder.IsAdaptive && tasks.Exists(task => task is SimulationTask);

    public override long? NextRound(long replicates, IReadOnlyList<byte[]> outcomes) =>
        IsAdaptive ? ladder.Next(replicates, () => Rows(outcomes, keepDistributions: false)) : null;

    public override ResultTables Rows(IReadOnlyList<byte[]> outcomes) => Rows(outcomes, settings.KeepDistributions);

    private ResultTables Rows(IReadOnlyList<byte[]> outcomes, bool keepDistributions)
    {
        Law[][] laws = [.. tasks.Select((task, i) => task.Laws(outcomes[i]))];
        Law LawOf(Experiment experiment, Probe probe)
        {
            (int task, int place) = places[new Need(experiment, probe).Key];
            return laws[task][place];
        }

        var rows = new StatisticRows(Cell, keepDistributions);
        foreach (TestBattery battery in batteries)
        {
            Probe probe = battery.Probe;
            if (probe.Statistic.IsTest)
                rows.AddTests(
                    battery, LawOf(Cell.Hypothesis, probe), [.. Cell.Alternatives.Select(other => LawOf(other.Experiment, probe))]);

            foreach (Alternative alternative in Cell.Alternatives)
            {
                Probe operative = ForDecision(probe, alternative);
                rows.AddDecision(
                    probe.Statistic,
                    operative.Statistic,
                    alternative,
                    LawOf(Cell.Hypothesis, operative),
                    LawOf(alternative.Experiment, operative));
            }
        }

        return rows.Tables;
    }

    private IEnumerable<Need> Needs()
    {
        foreach (Probe probe in batteries.Select(battery => battery.Probe))
        {
            if (probe.Statistic.IsTest)
                yield return new Need(Cell.Hypothesis, probe);

            foreach (Alternative alternative in Cell.Alternatives)
            {
                if (probe.Statistic.IsTest)
                    yield return new Need(alternative.Experiment, probe);

                Probe operative = ForDecision(probe, alternative);
                yield return new Need(Cell.Hypothesis, operative);
                yield return new Need(alternative.Experiment, operative);
            }
        }
    }

    private Probe ForDecision(Probe probe, Alternative alternative) =>
        Cell.ForDecision(probe.Statistic, alternative) is var operative && operative == probe.Statistic ? probe : new Probe(operative);

    /// <summary>Adds an exact task for each of one experiment's laws that gets one, and one simulation for all the rest.</summary>
    private void Plan(IEnumerable<Need> needs)
    {
        List<Need> simulated = [];
        foreach (Need need in needs)
        {
            ExactMethod? exact = settings.Method == Method.MonteCarlo ? null : need.Experiment.Exact(need.Probe);
            if (exact is not null && (settings.Method == Method.Exact || exact.Cost <= ExactMethod.Cheap))
            {
                places[need.Key] = (tasks.Count, 0);
                tasks.Add(new ExactTask(need.Experiment, need.Probe, exact));
            }
            else
            {
                simulated.Add(settings.Method == Method.Exact ? throw Infeasible(need.Probe.Statistic) : need);
            }
        }

        for (int i = 0; i < simulated.Count; i++)
            places[simulated[i].Key] = (tasks.Count, i);
        if (simulated.Count > 0)
            tasks.Add(new SimulationTask(simulated[0].Experiment, [.. simulated.Select(need => need.Probe)], settings.Seed));
    }

    private InfeasibleExactException Infeasible(Statistic statistic)
    {
        CellLabel label = Cell.Label;
        string why = statistic is ValueStatistic ? "has no exact law here, since it is computed from ungrouped values"
            : label.Design == "continuous" && label.Fit is not null ? $"has no exact law with estimate: {label.Estimate}"
            : string.Create(CultureInfo.InvariantCulture, $"has too large an exact law for n = {label.N} in {label.Classes} classes");
        return new InfeasibleExactException($"{statistic.Name} {why}. Write method: auto or method: monte-carlo to simulate it.");
    }

    private sealed class Need(Experiment population, Probe probe)
    {
        public Experiment Experiment { get; } = population.For(probe.Statistic);

        public Probe Probe => probe;

        public (string Experiment, string Probe) Key => field == default ? field = (Experiment.Key, probe.Key) : field;
    }
}

/// <summary>A study asks for <c>method: exact</c> where there is none. The message gives the remedy.</summary>
internal sealed class InfeasibleExactException(string message) : Exception(message);
