using System.Text.Json.Nodes;

namespace Eksq.Submitter.Tests.Running;

/// <summary>Reads what a run has left in its folder.</summary>
internal static class RunFiles
{
    /// <summary>The bytes of each table. They hold no times or hosts, so equal rows make equal files.</summary>
    public static Dictionary<string, byte[]> Tables(string folder)
    {
        Dictionary<string, byte[]> tables =
            Directory.EnumerateFiles(folder, "*.parquet").ToDictionary(path => Path.GetFileName(path), File.ReadAllBytes);
        Assert.NotEmpty(tables);
        return tables;
    }

    public static JsonNode Record(string folder) => JsonNode.Parse(File.ReadAllBytes(Path.Combine(folder, "run.json")))!;
}
