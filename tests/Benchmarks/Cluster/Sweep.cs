using Eksq.Cluster.Tests.Harness;
using Eksq.Grains;

namespace Eksq.Benchmarks.Cluster;

/// <summary>
/// 10,000 and 100,000 small cells, from <c>eksq run</c> to the last row of Parquet, with each process's peak
/// memory.
/// </summary>
internal static class Sweep
{
    public static async Task RunAsync()
    {
        foreach (bool clustered in new[] { true, false })
        {
            double few = await RunAsync(10_000, clustered), many = await RunAsync(100_000, clustered);
            Console.WriteLine($"Ten times the cells take {many / few:F1} times as long.");
        }
    }

    private static async Task<double> RunAsync(int cells, bool clustered)
    {
        await using var cluster = new LoopbackCluster();
        string study = Path.Combine(cluster.Folder, "sweep.yaml");
        await File.WriteAllTextAsync(study, $$$"""
            design: multinomial
            n: {from: 11, to: 20, by: 1}
            hypothesis: {classes: 4, small: 1, expectation: {from: {{{10.0 / cells:F4}}}, to: 1, by: {{{10.0 / cells:F4}}}}}
            method: monte-carlo
            replicates: 1000
            """);

        List<(string Name, Child Child)> servers = [];
        if (clustered)
        {
            await cluster.StartRedisAsync();
            servers = [("Redis", cluster.Redis), ("silo", await cluster.StartSiloAsync()), ("silo", await cluster.StartSiloAsync())];
        }

        (double start, double cpuBefore) = (Clock.Now, ClusterBenchmarks.CpuSeconds(servers.Select(server => server.Child)));
        using var eksq = Child.Dotnet(
            "eksq", ["run", study, "--out", Path.Combine(cluster.Folder, "out"), "--cluster", clustered ? cluster.Url : ""]);
        (double cpu, long peak) = await WatchAsync(eksq);
        double seconds = Clock.Now - start;
        if (await eksq.ExitAsync() != 0)
            throw new InvalidOperationException(eksq.Log);

        cpu += ClusterBenchmarks.CpuSeconds(servers.Select(server => server.Child)) - cpuBefore;
        IEnumerable<string> peaks =
            servers.Select(server => $"{server.Name} {server.Child.Process.PeakWorkingSet64 >> 20}").Prepend($"eksq {peak >> 20}");
        Console.WriteLine(
            $"{cells,7:N0} cells, {(clustered ? "2 silos " : "embedded")}{seconds,7:F1} s{cpu,7:F1} processor s; "
            + $"peak MB: {string.Join(", ", peaks)}");
        return seconds;
    }

    /// <summary>A process's last known use of the processor and of memory, which cannot be asked once it has gone.</summary>
    private static async Task<(double Cpu, long Peak)> WatchAsync(Child child)
    {
        (double cpu, long peak) = (0, 0);
        for (Task ended = child.Process.WaitForExitAsync(); !ended.IsCompleted; await Signal.WaitAsync(ended, TimeSpan.FromMilliseconds(100)))
        {
            try
            {
                (cpu, peak) = (ClusterBenchmarks.CpuSeconds(child), Math.Max(peak, child.Process.PeakWorkingSet64));
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                break;
            }
        }

        return (cpu, peak);
    }
}
