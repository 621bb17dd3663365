namespace Eksq.Grains;

/// <summary>The list of a cluster's studies and silos. There is one, with key 0.</summary>
[Alias("eksq.registry")]
internal interface IRegistryGrain : IGrainWithIntegerKey
{
    /// <summary>Records a study's state, or that it is gone.</summary>
    [Alias("announce")]
    Task Announce(string study, StudyState? state);

    /// <summary>The running studies, as soon as they differ from those known or a short wait ends.</summary>
    [Alias("watch")]
    Task<string[]> Watch(WorkerStatus worker, string[] known);

    [Alias("leave")]
    Task Leave(string worker);

    [Alias("studies")]
    Task<string[]> GetStudies();

    [Alias("workers")]
    Task<WorkerStatus[]> GetWorkers();
}

/// <summary>A silo's computing threads.</summary>
/// <param name="Id">The silo's address and generation.</param>
/// <param name="Host">Its machine.</param>
/// <param name="Threads">How many it has.</param>
/// <param name="Busy">How many are computing.</param>
/// <param name="Chunks">The chunks that they have finished.</param>
[GenerateSerializer, Immutable, Alias("eksq.worker-status")]
internal sealed record WorkerStatus(
    [property: Id(0)] string Id,
    [property: Id(1)] string Host,
    [property: Id(2)] int Threads,
    [property: Id(3)] int Busy,
    [property: Id(4)] long Chunks);
