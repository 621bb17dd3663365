namespace Eksq.Silo.Clustered;

/// <summary>What a silo or a client needs to reach a cluster.</summary>
internal sealed record ClusterAccess(RedisLink Redis, MutualTls? Tls)
{
    /// <summary>Null, with errors in the reader, if the settings are wrong.</summary>
    public static ClusterAccess? TryRead(SettingsReader reader)
    {
        MutualTls? tls = MutualTls.TryRead(reader);
        return RedisLink.TryRead(reader, tls) is { } redis ? new(redis, tls) : null;
    }
}
