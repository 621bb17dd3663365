using System.ComponentModel;
using Eksq.Cluster.Tests.Harness;
using Eksq.Grains;

namespace Eksq.Benchmarks.Cluster;

/// <summary>
/// Sweeps of continuous cells with 10,000 replicates each, from <c>eksq run</c> to the last row of Parquet: on one silo
/// and on two, and with ten times the cells.
/// </summary>
internal sealed class Sweep(string eksq, LoopbackCluster cluster)
{
    private const int Sizes = 100, Rounds = 5;

    private readonly List<Child> silos = [];
    private int runs;

    public static async Task RunAsync(string[] words)
    {
        int cells = words is [_, var count] ? int.Parse(count, null) : 2000;
        await using LoopbackCluster first = new(), second = new();
        Sweep single = new(Processes.Eksq(words), first), pair = new(Processes.Eksq(words), second);
        await single.StartAsync(count: 1);
        await pair.StartAsync(count: 2);

        // The clusters take turns, so that a machine whose speed drifts treats them alike.
        List<(Cost One, Cost Two)> rounds = [];
        for (int round = 0; round < Rounds; round++)
            rounds.Add((await single.MeasureAsync(cells), await pair.MeasureAsync(cells)));
        Cost one = Cost.Mean([.. rounds.Select(round => round.One)]), two = Cost.Mean([.. rounds.Select(round => round.Two)]);
        Cost manyOnOne = await single.MeasureAsync(10 * cells), many = await pair.MeasureAsync(10 * cells);

        // Start-up cancels in the difference.
        double serial = (many.Serial - two.Serial) / (9 * cells), parallel = (many.Parallel - two.Parallel) / (9 * cells);
        Console.WriteLine($"Two silos finish {one.Seconds / two.Seconds:F2} times as fast as one, and with ten times the cells "
            + $"{manyOnOne.Seconds / many.Seconds:F2}.");
        Console.WriteLine($"Ten times the cells cost {(many.Serial + many.Parallel) / (two.Serial + two.Parallel):F1} times as much.");
        Console.WriteLine($"A cell costs the silos {1e6 * parallel:N0} µs, and the submitter and Redis {1e6 * serial:N0} µs.");
        foreach (int cores in new[] { 100, 1000, 10_000 })
        {
            double load = cores * serial / parallel;
            Console.WriteLine($"Projected efficiency on {cores,6:N0} cores: {1 / (1 + load):P0} to {Math.Min(1, 1 / load):P0}");
        }
    }

    /// <summary>A process's last known use of the processor and of memory, which cannot be asked once it has gone.</summary>
    private static async Task<(double Cpu, long Peak)> WatchAsync(Child child)
    {
        (double cpu, long peak) = (0, 0);
        for (Task ended = child.Process.WaitForExitAsync(); !ended.IsCompleted; await Signal.WaitAsync(ended, TimeSpan.FromSeconds(0.05)))
        {
            try
            {
                (cpu, peak) = (ClusterBenchmarks.CpuSeconds(child), Math.Max(peak, child.Process.PeakWorkingSet64));
            }
            catch (Exception error) when (error is InvalidOperationException or Win32Exception)
            {
                break;
            }
        }

        return await child.ExitAsync() == 0 ? (cpu, peak) : throw new InvalidOperationException(child.Log);
    }

    /// <summary>Starts Redis and some silos of one thread, and lets them compile.</summary>
    private async Task StartAsync(int count)
    {
        await cluster.StartRedisAsync();
        while (silos.Count < count)
            silos.Add(await cluster.StartSiloAsync(threads: 1));
        using Child run = Start(3 * Sizes * count);
        await WatchAsync(run);
    }

    private async Task<Cost> MeasureAsync(int cells)
    {
        var before = new Cost(Clock.Now, ClusterBenchmarks.CpuSeconds(silos), ClusterBenchmarks.CpuSeconds(cluster.Redis));
        using Child run = Start(cells);
        (double cpu, long peak) = await WatchAsync(run);
        var cost = new Cost(
            Clock.Now - before.Seconds,
            ClusterBenchmarks.CpuSeconds(silos) - before.Parallel,
            cpu + ClusterBenchmarks.CpuSeconds(cluster.Redis) - before.Serial);
        Console.WriteLine(
            $"{cells,7:N0} cells on {silos.Count} silos:{cost.Seconds,7:F1} s; processor seconds: silos {cost.Parallel:F1}, others "
            + $"{cost.Serial:F2}; peak MB: eksq {peak / 1e6:F0}, silos {silos.Max(silo => silo.Process.PeakWorkingSet64) / 1e6:F0}, "
            + $"Redis {cluster.Redis.Process.PeakWorkingSet64 / 1e6:F0}");
        return cost;
    }

    private Child Start(int cells)
    {
        int shapes = cells / Sizes;
        string study = Path.Combine(cluster.Folder, $"sweep-{++runs}.yaml");
        File.WriteAllText(study, $$"""
            design: continuous
            n: {from: 10, to: {{9 + Sizes}}, by: 1}
            hypothesis: {family: weibull, shape: [{{string.Join(", ", Enumerable.Range(0, shapes).Select(k => 1 + 2.0 * k / shapes))}}]}
            estimate: mle
            fit: [scale]
            alternatives: [{family: lognormal, shape: 0.5}, {family: gamma, shape: 2}, {family: weibull, shape: 0.8}]
            statistics: [anderson-darling, kolmogorov-smirnov, cramer-von-mises]
            replicates: 10000
            seed: {{runs}}
            """);
        return new Child(eksq, ["run", study, "--out", Path.ChangeExtension(study, null), "--cluster", cluster.Url]);
    }

    /// <summary>A run's wall time, and its processor time on the silos and elsewhere.</summary>
    private sealed record Cost(double Seconds, double Parallel, double Serial)
    {
        public static Cost Mean(Cost[] costs) =>
            new(costs.Average(cost => cost.Seconds), costs.Average(cost => cost.Parallel), costs.Average(cost => cost.Serial));
    }
}
