using Eksq.Cluster.Tests.Harness;
using Eksq.Grains;
using Eksq.Grains.Client;
using Eksq.Stats.Studies;
using Eksq.Stats.Work;

namespace Eksq.Benchmarks.Cluster;

/// <summary>One cell on one silo and on two, each of one thread, against its kernel on two bare threads.</summary>
internal static class Scaling
{
    private const double Seconds = 30;

    public static async Task RunAsync()
    {
        var study = Study.Parse(ClusterBenchmarks.OneCell);
        var task = (SimulationTask)study.PlanCell(0, out _)!.Tasks.Single();
        await BareAsync(task, 20_000_000);
        long perThread = (long)(Seconds * (await BareAsync(task, 50_000_000)).PerSecond / 2);
        Rate bare = await BareAsync(task, perThread);

        await using var cluster = new LoopbackCluster();
        await cluster.StartRedisAsync();
        List<Child> processes = [cluster.Redis];
        List<Rate> rates = [];
        for (int silos = 1; silos <= 2; silos++)
        {
            processes.Add(await cluster.StartSiloAsync(threads: 1));

            // The first study lets the silos compile their code.
            await OnClusterAsync(cluster, study.With((ulong)(10 + silos), silos * perThread / 2), processes);
            rates.Add(await OnClusterAsync(cluster, study.With((ulong)silos, silos * perThread), processes));
        }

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
