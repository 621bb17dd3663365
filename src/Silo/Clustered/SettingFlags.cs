using System.CommandLine;

namespace Eksq.Silo.Clustered;

/// <summary>The flags that a command has for some settings.</summary>
internal sealed class SettingFlags
{
    private readonly List<(Setting Setting, Option Option)> flags = [];

    public SettingFlags(Command command, IEnumerable<Setting> settings)
    {
        foreach (Setting setting in settings)
        {
            Option option = setting.Value is null
                ? new Option<bool>(setting.Flag)
                : new Option<string>(setting.Flag) { HelpName = setting.Value };
            option.Description = setting.Description;
            command.Add(option);
            flags.Add((setting, option));
        }
    }

    /// <summary>Whether a setting is given by flag or variable. This loads nothing, unlike <see cref="Read"/>.</summary>
    public bool Mentions(ParseResult parsed, Setting setting) =>
        Given(parsed).ContainsKey(setting) || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(setting.Variable));

    public SettingsReader Read(ParseResult parsed) => new(Given(parsed));

    private Dictionary<Setting, string> Given(ParseResult parsed) => flags
        .Where(flag => parsed.GetResult(flag.Option) is { Implicit: false })
        .ToDictionary(
            flag => flag.Setting,
            flag => flag.Option is Option<bool> on
                ? parsed.GetValue(on).ToString()
                : parsed.GetValue((Option<string>)flag.Option) ?? "");
}
