using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Eksq.Silo.Clustered;

/// <summary>A private certificate authority, trusted in the place of the machine's.</summary>
internal sealed class Authority(X509Certificate2Collection certificates)
{
    public static Authority? TryRead(SettingsReader reader, Setting setting)
    {
        if (reader.Text(setting) is not { } file)
            return null;

        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPemFile(file);
            if (certificates.Count > 0)
                return new(certificates);
            reader.Reject(setting, "that file holds no PEM certificate");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            reader.Reject(setting, $"it cannot be read: {error.Message.TrimEnd('.')}");
        }

        return null;
    }

    /// <summary>Whether a certificate is in date and leads to this authority, perhaps through those that came with it.</summary>
    public bool Signed(X509Certificate2? certificate, X509Chain? presented = null)
    {
        if (certificate is null)
            return false;

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(certificates);
        chain.ChainPolicy.ExtraStore.AddRange(presented?.ChainPolicy.ExtraStore ?? []);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}
