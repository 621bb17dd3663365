using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Configuration;

namespace Eksq.Silo.Clustered;

/// <summary>Reads settings from a file, then variables, then flags, and gathers all that is wrong with them.</summary>
internal sealed class SettingsReader
{
    private static readonly Setting[] All = [.. Setting.OfConnection, .. Setting.OfSilo, Setting.RedisPassword];

    private readonly List<string> errors = [];
    private readonly Dictionary<Setting, string> flags;

    public SettingsReader(Dictionary<Setting, string> flags)
    {
        this.flags = flags;
        if ((flags.GetValueOrDefault(Setting.Config) ?? Variable(Setting.Config)) is { } file)
            AddFile(file);
        Configuration.AddEnvironmentVariables("EKSQ_");
        Configuration.AddInMemoryCollection(All
            .Select(setting => KeyValuePair.Create(setting.Key, flags.GetValueOrDefault(setting) ?? Variable(setting)))
            .Where(pair => pair.Value is not null));
    }

    public ConfigurationManager Configuration { get; } = new();

    public IReadOnlyList<string> Errors => errors;

    public string? Text(Setting setting) => Configuration[setting.Key] is { Length: > 0 } text ? text : null;

    public int? Number(Setting setting, int least, int most)
    {
        if (Text(setting) is not { } text)
            return null;
        if (int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
            && least <= number && number <= most)
        {
            return number;
        }

        Reject(setting, $"it must be a whole number from {least} to {most}");
        return null;
    }

    public bool Switch(Setting setting)
    {
        string? text = Text(setting)?.ToLowerInvariant();
        if (text is not (null or "true" or "false" or "1" or "0"))
            Reject(setting, "it must be true or false");
        return text is "true" or "1";
    }

    /// <summary>An address or a host's name; loopback if there is none.</summary>
    public IPAddress Address(Setting setting)
    {
        try
        {
            return Text(setting) is not { } text ? IPAddress.Loopback
                : IPAddress.TryParse(text, out IPAddress? address) ? address
                : Dns.GetHostAddresses(text).OrderBy(found => (IPAddress.IsLoopback(found), found.AddressFamily)).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            Reject(setting, "that is neither an IP address nor a known host");
            return IPAddress.Loopback;
        }
    }

    /// <summary>Notes an error that shows the setting's value, which must not be a secret.</summary>
    public void Reject(Setting setting, string why) =>
        Error($"{NameOf(setting)} is '{string.Concat(Text(setting)?.Select(c => char.IsControl(c) ? '?' : c) ?? [])}'; {why}.");

    public void Error(string message) => errors.Add(message);

    /// <summary>The setting as the user spelt it.</summary>
    public string NameOf(Setting setting) =>
        flags.ContainsKey(setting) || Text(setting) is null ? setting.Flag
        : Variable(setting) is not null ? setting.Variable
        : $"{setting.Flag} (from the settings file)";

    public void ThrowIfWrong()
    {
        if (errors.Count > 0)
            throw new SettingsException(errors);
    }

    private static string? Variable(Setting setting) =>
        Environment.GetEnvironmentVariable(setting.Variable) is { Length: > 0 } text ? text : null;

    private void AddFile(string file)
    {
        try
        {
            using FileStream stream = File.OpenRead(file);
            IConfigurationRoot settings = new ConfigurationBuilder().AddJsonStream(stream).Build();
            Configuration.AddConfiguration(settings);
            string[] known = ["logging", .. All.Select(setting => setting.Key)];
            foreach (string key in
                settings.GetChildren().Select(section => section.Key).Except(known, StringComparer.OrdinalIgnoreCase))
                Error($"{file} has the unknown setting '{key}'. A key is a flag without its dashes, as in GatewayPort.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Error($"--config is '{file}', which cannot be read: {error.Message}");
        }
        catch (Exception error) when (error is FormatException or System.Text.Json.JsonException)
        {
            // The parser's own message may quote the file, and with it a password.
            string place = error is System.Text.Json.JsonException { LineNumber: { } line } ? $" (see line {line + 1})" : "";
            Error($"--config is '{file}', which is not a JSON object with distinct keys{place}.");
        }
    }
}
