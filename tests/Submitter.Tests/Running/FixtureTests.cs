using System.Globalization;
using Eksq.Stats;
using Eksq.Stats.Studies;
using Eksq.Submitter.Tests.Results;

namespace Eksq.Submitter.Tests.Running;

/// <summary>
/// Folders of format 1, made by Fixtures/make.sh. Both are of ten tosses of a coin, for which the chi-square table
/// at 5% rejects 0, 1, 9 and 10 heads.
/// </summary>
public sealed class FixtureTests : IDisposable
{
    private const double Size = 22.0 / 1024;

    // With heads at 3/4: (1 + 10·3 + 10·3⁹ + 3¹⁰) / 4¹⁰.
    private const double Power = 255_910.0 / 1_048_576;

    private const string Where = "WHERE n = 10 AND rule = 'chi-square'";

    private readonly Scratch scratch = new();

    private string Out => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task FinishedFolder_OfFormatOne_IsQueriedReportedAndRunAgain()
    {
        Copy("finished");

        // Exact laws, to rounding.
        Assert.Equal(Size, await NumberAsync($"SELECT size FROM size {Where}"), 1e-14);
        (await scratch.RunAsync("report", "out")).Succeeded();
        await RunAgainAsync();
        Assert.Equal(Power, await NumberAsync($"SELECT power FROM power {Where}"), 1e-14);
    }

    [Fact]
    public async Task InterruptedFolder_OfFormatOne_IsResumed()
    {
        Study study = Copy("interrupted");
        long replicates = study.Settings.Replicates;
        if (IsOfThisEngine)
        {
            // Saved work under other keys would be passed over, and the run below would prove nothing.
            Assert.Equal(
                study.PlanCell(0, out _)!.Tasks.Select(task => task.Key),
                SavedWork.Blocks(Out, study).Single().Tasks.Select(task => task.Key));
            Assert.InRange(SavedWork.In(Out, study).Replicates, 1, 2 * replicates - 1);
        }

        await RunAgainAsync();

        // Five standard errors.
        Assert.Equal(replicates, await NumberAsync($"SELECT replicates FROM size {Where}"));
        Assert.Equal(Size, await NumberAsync($"SELECT size FROM size {Where}"), 5 * Math.Sqrt(Size * (1 - Size) / replicates));
        Assert.Equal(Power, await NumberAsync($"SELECT power FROM power {Where}"), 5 * Math.Sqrt(Power * (1 - Power) / replicates));
    }

    private bool IsOfThisEngine => (int)RunFiles.Record(Out)["engine"]! == Versions.Engine;

    private Study Copy(string name)
    {
        string fixture = Path.Combine(Scratch.Repository, "tests", "Submitter.Tests", "Fixtures", "format-1", name);
        foreach (string file in Directory.EnumerateFiles(fixture, "*", SearchOption.AllDirectories))
            scratch.Write(Path.Combine("out", Path.GetRelativePath(fixture, file)), File.ReadAllBytes(file));
        return Study.Parse(File.ReadAllText(Path.Combine(Out, "study.json")));
    }

    /// <summary>Another engine's tallies must not be mixed in, so its folder is refused by name until it is forced.</summary>
    private async Task RunAgainAsync()
    {
        string[] command = ["run", "out/study.json", "--out", "out"];
        if (!IsOfThisEngine)
        {
            (await scratch.RunAsync(command)).Refused("another version of eksq");
            command = [.. command, "--force"];
        }

        Finished run = await scratch.RunAsync(command);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
    }

    private async Task<double> NumberAsync(string sql) => double.Parse(await Folders.RowAsync(Out, sql), CultureInfo.InvariantCulture);
}
