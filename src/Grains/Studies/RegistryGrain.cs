using Eksq.Grains.Storage;
using Orleans.Concurrency;

namespace Eksq.Grains.Studies;

/// <inheritdoc cref="IRegistryGrain"/>
[GrainType("eksq.registry"), Reentrant]
internal sealed class RegistryGrain(Store store, WorkOptions options) : Grain, IRegistryGrain, IDisposable
{
    private readonly Store.Slot<RegistryRecord> slot = store.Registry();
    private readonly SemaphoreSlim turn = new(1);
    private readonly Signal changed = new();
    private readonly Dictionary<string, (WorkerStatus Status, double Seen)> workers = [];
    private readonly double activated = Clock.Now;
    private Dictionary<string, StudyState> studies = [];

    private string[] Running =>
        [.. studies.Where(study => study.Value == StudyState.Running).Select(study => study.Key).Order(StringComparer.Ordinal)];

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (!options.IsEmbedded)
            studies = (await slot.ReadAsync())?.Studies ?? [];
    }

    public void Dispose() => turn.Dispose();

    public async Task Announce(string study, StudyState? state)
    {
        await turn.WaitAsync();
        try
        {
            if (state == (studies.TryGetValue(study, out StudyState known) ? known : null))
                return;

            Dictionary<string, StudyState> next = new(studies);
            if (state is null)
                next.Remove(study);
            else
                next[study] = state.Value;
            if (!options.IsEmbedded)
                await slot.WriteAsync(new(next));
            studies = next;
            changed.Raise();
        }
        catch (Exception error)
        {
            // Nobody knows now what is stored, so a new activation must read it.
            DeactivateOnIdle();
            throw new IOException(error.Message);
        }
        finally
        {
            turn.Release();
        }
    }

    public async Task<string[]> Watch(WorkerStatus worker, string[] known)
    {
        if (!workers.ContainsKey(worker.Id))
            ForgetSilent();
        workers[worker.Id] = (worker, Clock.Now);
        await changed.UntilAsync(() => !Running.SequenceEqual(known), options.Heartbeat);
        return Running;
    }

    public Task Leave(string worker) => Task.FromResult(workers.Remove(worker));

    public Task<string[]> GetStudies() => Task.FromResult<string[]>([.. studies.Keys]);

    public async Task<WorkerStatus[]> GetWorkers()
    {
        // A new activation has yet to hear from the silos.
        if (activated + 1.5 * options.Heartbeat.TotalSeconds - Clock.Now is > 0 and var wait)
            await Task.Delay(TimeSpan.FromSeconds(wait));
        ForgetSilent();
        return [.. workers.Values.Select(worker => worker.Status).OrderBy(worker => worker.Id, StringComparer.Ordinal)];
    }

    private void ForgetSilent()
    {
        foreach (string silent in
            workers.Keys.Where(id => Clock.Now - workers[id].Seen > options.LeaseLifetime.TotalSeconds).ToArray())
            workers.Remove(silent);
    }
}
