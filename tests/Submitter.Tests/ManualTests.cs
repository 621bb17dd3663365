using System.Text.RegularExpressions;
using Eksq.Stats.Results;
using Eksq.Stats.Studies;

namespace Eksq.Submitter.Tests;

/// <summary>
/// Follows each page of the manual from top to bottom, in a folder of its own beside a copy of studies/.
/// A yaml block with a design is computed, or saved for later commands if its first line is "# NAME.yaml".
/// An sh block is run if all its commands start with eksq. Other blocks are left alone.
/// </summary>
public sealed partial class ManualTests
{
    public static TheoryData<string> Pages =>
    [
        .. Directory.EnumerateFiles(Path.Combine(Scratch.Repository, "docs"), "*.md")
            .Concat(Directory.EnumerateFiles(Scratch.Repository, "README.md"))
            .Select(path => Path.GetRelativePath(Scratch.Repository, path))
            .Order(StringComparer.Ordinal),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Page_FollowedFromTheTop_Works(string page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The examples are written for a POSIX shell.");
        using var scratch = new Scratch();
        string studies = Path.Combine(Scratch.Repository, "studies");
        foreach (string study in Directory.EnumerateFiles(studies, "*", SearchOption.AllDirectories))
            scratch.Write(Path.GetRelativePath(Scratch.Repository, study), File.ReadAllBytes(study));

        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(Scratch.Repository, page))))
        {
            string text = block.Groups["text"].Value;
            if (block.Groups["language"].Value == "yaml" && Design().IsMatch(text))
            {
                Follow(text, scratch);
            }
            else if (block.Groups["language"].Value == "sh" && Command().Matches(text).All(command => IsEksq().IsMatch(command.Value)))
            {
                Finished finished = await scratch.ShellAsync(text);
                Assert.True(finished.ExitCode == 0, $"{text}\nended with {finished.ExitCode}: {finished.Error}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Page_Links_LeadToFiles(string page)
    {
        string path = Path.Combine(Scratch.Repository, page);
        Assert.All(
            Link().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value),
            target => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)), $"{page} links to {target}"));
    }

    private static void Follow(string yaml, Scratch scratch)
    {
        var study = Study.Parse(yaml);
        if (FileName().Match(yaml) is { Success: true } name)
        {
            scratch.Write(name.Groups[1].Value, yaml);
            return;
        }

        ResultTables rows = study.Run(TestContext.Current.CancellationToken);
        Assert.True(rows.Size.Count + rows.Decision.Count + rows.Accuracy.Count > 0, $"No rows from\n{yaml}");
    }

    [GeneratedRegex(@"^ *```(?<language>\w*)\n(?<text>.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\s*design:", RegexOptions.Multiline)]
    private static partial Regex Design();

    [GeneratedRegex(@"^\s*# (\S+\.yaml)\n")]
    private static partial Regex FileName();

    /// <summary>A line, with the lines that its quotes and backslashes join to it.</summary>
    [GeneratedRegex("""(?:#.*|"[^"]*"|'[^']*'|\\\n|.)+""")]
    private static partial Regex Command();

    [GeneratedRegex(@"^\s*(eksq\b|#)")]
    private static partial Regex IsEksq();

    [GeneratedRegex(@"\]\(([^)#:\s]+)(?:#[^)]*)?\)")]
    private static partial Regex Link();
}
