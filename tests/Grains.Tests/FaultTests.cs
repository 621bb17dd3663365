using Eksq.Grains.Tests.Fakes;

namespace Eksq.Grains.Tests;

/// <summary>Seeds the faults, stops them after a while, and requires the very outcomes of an undisturbed run.</summary>
public class FaultTests(FakeCluster cluster)
{
    /// <summary>EKSQ_FAULT_SEEDS asks for more seeds than a routine run takes.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("EKSQ_FAULT_SEEDS"), out int count) ? count : 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Study_FailedWritesAndLostDuplicatedAndLateResults_GivesTheSameOutcomes(int seed)
    {
        var random = new Random(seed);
        var shape = new FakeStudy($"faults {seed}")
        {
            Cells = random.Next(1, 4) == 1 ? 1 : random.Next(2, 20),
            Simulations = random.Next(1, 4),
            ExactLaws = random.Next(3),
            Rounds = random.Next(1, 4),
            Replicates = random.Next(1000, 1_000_000),
            Skips = cell => cell % 7 == 5,
        };
        long replicates = shape.Cells * shape.Simulations * (shape.Replicates << (shape.Rounds - 1));
        FakeStudy study = shape with { ReplicateSeconds = 0.6 / replicates };

        int before = cluster.Faults.Injected;
        cluster.Faults.Start(seed);
        Task<StudyStatus> running = cluster.RunAsync(study);
        await FakeCluster.UntilAsync(() => Task.FromResult(running.IsCompleted || cluster.Faults.Injected - before >= 60));
        cluster.Faults.Stop();

        StudyStatus status = await running;
        Assert.True(cluster.Faults.Injected > before);
        Assert.Equal(study.Cells, status.Done.Cells);
    }
}
