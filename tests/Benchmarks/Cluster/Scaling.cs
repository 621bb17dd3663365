using Eksq.Cluster.Tests.Harness;
using Eksq.Grains;
using Eksq.Grains.Client;
using Eksq.Stats.Studies;
using Eksq.Stats.Work;

namespace Eksq.Benchmarks.Cluster;

/// <summary>One cell on one silo and on two, each of one thread, against its kernel on two bare threads.</summary>
internal static class Scaling
{
    private const double Seconds = 12;
    private const ulong Rounds = 4;

    public static async Task RunAsync()
    {
        var study = Study.Parse(ClusterBenchmarks.OneCell);
        var task = (SimulationTask)study.PlanCell(0, out _)!.Tasks.Single();
        await BareAsync(task, 20_000_000);
        long perThread = (long)(Seconds * (await BareAsync(task, 50_000_000)).PerSecond / 2);

        await using LoopbackCluster single = new(), pair = new();
        (LoopbackCluster Cluster, List<Child> Processes)[] setups = [(single, []), (pair, [])];
        for (int i = 0; i < setups.Length; i++)
        {
            await setups[i].Cluster.StartRedisAsync();
            setups[i].Processes.Add(setups[i].Cluster.Redis);
            for (int silo = 0; silo <= i; silo++)
                setups[i].Processes.Add(await setups[i].Cluster.StartSiloAsync(threads: 1));
        }

        // The three take turns, so that a machine whose speed drifts treats them alike. Round 0 lets the silos compile.
        List<Rate>[] rounds = [[], [], []];
        for (ulong round = 0; round <= Rounds; round++)
        {
            for (int i = 0; i < setups.Length; i++)
                rounds[i].Add(await OnClusterAsync(setups[i].Cluster, study.With(round, (i + 1) * perThread), setups[i].Processes));
            rounds[2].Add(await BareAsync(task, perThread));
        }

        Rate[] rates = [.. rounds.Select(all => all[1..]).Select(
            timed => new Rate(timed.Average(rate => rate.PerSecond), timed.Average(rate => rate.PerCpuSecond)))];
        Rate bare = rates[2];
        foreach ((string name, Rate rate) in new[] { ("bare kernel, 2 threads", bare), ("1 silo", rates[0]), ("2 silos", rates[1]) })
            Console.WriteLine(
                $"{name,-24}{rate.PerSecond / 1e6,8:F1} M replicates/s{rate.PerCpuSecond / 1e6,8:F1} M a processor second");
        (double one, double two) = (rates[0].PerSecond, rates[1].PerSecond);
        Console.WriteLine($"Two silos are {two / one:F2} times one, and {two / bare.PerSecond:P0} of the bare kernel.");
    }

    private static async Task<Rate> BareAsync(SimulationTask task, long perThread)
    {
        (double start, TimeSpan cpu) = (Clock.Now, Environment.CpuUsage.TotalTime);
        using var threads = new DedicatedThreads("bare", 2);
        await Task.WhenAll(
            Enumerable.Range(0, 2).Select(i => threads.RunAsync(() => task.CreateRunner().Run(i * perThread, perThread, default))));
        return new(2 * perThread / (Clock.Now - start), 2 * perThread / (Environment.CpuUsage.TotalTime - cpu).TotalSeconds);
    }

    private static async Task<Rate> OnClusterAsync(LoopbackCluster cluster, Study study, List<Child> processes)
    {
        StudyClient client = await cluster.OpenAsync(study);
        (double start, double cpu) = (Clock.Now, ClusterBenchmarks.CpuSeconds(processes));
        StudyStatus submitted = await client.SubmitAsync(study.Json, [], default);
        long replicates = (await client.AwaitBlockAsync(submitted.Outline.Blocks, default)).Done.Replicates;
        return new(replicates / (Clock.Now - start), replicates / (ClusterBenchmarks.CpuSeconds(processes) - cpu));
    }

    private readonly record struct Rate(double PerSecond, double PerCpuSecond);
}
