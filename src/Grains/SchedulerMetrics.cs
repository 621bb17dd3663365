using System.Diagnostics.Metrics;

namespace Eksq.Grains;

/// <summary>What a silo counts. Nothing leaves the process unless an exporter is set up.</summary>
internal sealed class SchedulerMetrics
{
    public const string MeterName = "Eksq";

    public SchedulerMetrics(IMeterFactory factory)
    {
        Meter = factory.Create(MeterName);
        Chunks = Meter.CreateCounter<long>("eksq.chunks.computed", "{chunk}", "Chunks computed by this silo.");
        Replicates = Meter.CreateCounter<long>("eksq.replicates.computed", "{replicate}", "Replicates computed by this silo.");
        ComputeTime = Meter.CreateCounter<double>("eksq.compute.time", "s", "Time that this silo's threads spent computing.");
        Failures = Meter.CreateCounter<long>("eksq.chunks.failed", "{chunk}", "Chunks that threw on this silo.");
        Merged = Meter.CreateCounter<long>("eksq.chunks.merged", "{chunk}", "Chunks merged by the blocks on this silo.");
        Ignored = Meter.CreateCounter<long>("eksq.chunks.ignored", "{chunk}", "Late or duplicate chunks that they dropped.");
        Expired = Meter.CreateCounter<long>("eksq.leases.expired", "{lease}", "Leases that they took back from silent silos.");
        SaveTime = Meter.CreateHistogram<double>("eksq.save.duration", "s", "Time taken to store a record.");
    }

    public Meter Meter { get; }

    public Counter<long> Chunks { get; }

    public Counter<long> Replicates { get; }

    public Counter<double> ComputeTime { get; }

    public Counter<long> Failures { get; }

    public Counter<long> Merged { get; }

    public Counter<long> Ignored { get; }

    public Counter<long> Expired { get; }

    public Histogram<double> SaveTime { get; }
}
