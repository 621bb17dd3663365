using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace Eksq.Silo.Clustered;

/// <summary>
/// TLS on every connection to a silo, with a certificate asked of both ends. Silos come and go at any address, so
/// what is checked is the authority and not the name: whoever it has signed belongs to the cluster.
/// </summary>
internal sealed class MutualTls(X509Certificate2 certificate, Authority authority)
{
    public X509Certificate2 Certificate => certificate;

    public Authority Authority => authority;

    public static MutualTls? TryRead(SettingsReader reader)
    {
        Setting[] all = [Setting.TlsCert, Setting.TlsKey, Setting.TlsCa];
        string[] missing = [.. all.Where(setting => reader.Text(setting) is null).Select(setting => setting.Flag)];
        if (missing.Length > 0)
        {
            if (missing.Length < all.Length)
                reader.Error($"Mutual TLS also needs {string.Join(" and ", missing)}.");
            return null;
        }

        Authority? authority = Authority.TryRead(reader, Setting.TlsCa);
        try
        {
            // Windows cannot use a key that was loaded from PEM until it has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(reader.Text(Setting.TlsCert)!, reader.Text(Setting.TlsKey));
            X509Certificate2 certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
            if (certificate.NotAfter < DateTime.Now)
                reader.Reject(Setting.TlsCert, $"it expired on {certificate.NotAfter:yyyy-MM-dd}");
            return authority is null ? null : new(certificate, authority);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            reader.Reject(Setting.TlsCert, $"it cannot be read together with --tls-key: {error.Message.TrimEnd('.')}");
            return null;
        }
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = certificate;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (remote, chain, _) => authority.Signed(remote, chain);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "eksq";
    }
}
