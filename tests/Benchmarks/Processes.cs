using System.Diagnostics;

namespace Eksq.Benchmarks;

/// <summary>A finished process: its wall time, its peak resident memory and its output.</summary>
internal sealed record Measured(double Seconds, double Megabytes, string Output);

/// <summary>Runs and times programs in a scratch folder.</summary>
internal sealed class Processes : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("eksq-benchmark-");
    private int paths;

    public static double Median(IEnumerable<double> values) => values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    public static string Eksq(string[] words) => words is [var path, ..] && File.Exists(path)
        ? Path.GetFullPath(path)
        : throw new ArgumentException("Give the path of a published eksq: dotnet publish src/Submitter -o artifacts/eksq");

    /// <summary>A path in the scratch folder that is not in use.</summary>
    public string NewPath(string suffix = "") => Path.Combine(scratch.FullName, $"{paths++}{suffix}");

    public Measured Run(string program, params object[] words)
    {
        var start = new ProcessStartInfo(program, words.Select(word => $"{word}"))
        {
            WorkingDirectory = scratch.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        long began = Stopwatch.GetTimestamp(), peak = 0;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(50))
            peak = Math.Max(peak, PeakMemory(process));

        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        return process.ExitCode == 0
            ? new Measured(seconds, peak / 1e6, output.Result)
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {errors.Result}");
    }

    /// <summary>Runs a study into a new folder.</summary>
    public Measured RunStudy(string eksq, string study, long replicates, int threads) =>
        Run(eksq, "run", study, "--replicates", replicates, "--threads", threads, "--out", NewPath());

    public void Dispose() => scratch.Delete(recursive: true);

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just exited.
        }
    }
}
