namespace Eksq.Grains.Workers;

/// <summary>A leased chunk in this silo's hands.</summary>
internal sealed class Job(BlockLink link, Lease lease)
{
    public BlockLink Link => link;

    public Lease Lease => lease;

    /// <summary>Stops it, while a thread is computing it.</summary>
    public CancellationTokenSource? Running { get; set; }

    public bool IsDropped { get; private set; }

    public void Drop()
    {
        IsDropped = true;
        Running?.Cancel();
    }
}
