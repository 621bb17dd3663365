using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Eksq.Stats.Work;

namespace Eksq.Benchmarks;

/// <summary>The time of one replicate of each workload, as a multiple of the generator's share of it.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Replicates = 1 << 22;

    private ChunkRunner? runner;
    private Action<long>? floor;

    [Params("counts", "sparse", "shape", "refit")]
    public string Study { get; set; } = "";

    public static void Run(string[] words) => BenchmarkRunner.Run<Kernels>(
        DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)), words);

    [GlobalSetup]
    public void Prepare()
    {
        Workload workload = Workload.All.Single(each => each.Name == Study);
        (runner, floor) = (workload.Runner(), workload.Floor());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Replicates)]
    public void Generator() => floor!(Replicates);

    [Benchmark(OperationsPerInvoke = Replicates)]
    public byte[] Replicate() => runner!.Run(0, Replicates, default);
}
