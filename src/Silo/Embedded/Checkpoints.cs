namespace Eksq.Silo.Embedded;

/// <summary>A folder of checkpoints: a subfolder for each study, and in it a file for each record.</summary>
internal sealed class Checkpoints(string folder)
{
    private const string Extension = ".eksq-checkpoint";

    /// <summary>The ids of the studies that have checkpoints here.</summary>
    public string[] Studies => Directory.Exists(folder)
        ? [.. Directory.EnumerateDirectories(folder).Where(study => FilesIn(study).Any()).Select(study => Path.GetFileName(study))]
        : [];

    public string PathOf(string record) => Path.Combine(folder, record + Extension);

    /// <summary>Deletes the checkpoints of every study but one, if any, and nothing else that may lie among them.</summary>
    public void DeleteExcept(string? kept)
    {
        foreach (string study in Studies.Where(study => study != kept).Select(study => Path.Combine(folder, study)))
        {
            foreach (string file in FilesIn(study).ToArray())
                File.Delete(file);
            if (!Directory.EnumerateFileSystemEntries(study).Any())
                Directory.Delete(study);
        }
    }

    private static IEnumerable<string> FilesIn(string study) =>
        new DirectoryInfo(study).LinkTarget is not null ? []
        : Directory.EnumerateFiles(study, "*" + Extension)
            .Concat(Directory.EnumerateFiles(study, "*" + Extension + WholeFile.PartialSuffix));
}
