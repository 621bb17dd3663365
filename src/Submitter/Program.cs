using System.CommandLine;
using Eksq.Submitter;
using Eksq.Submitter.Planning;
using Eksq.Submitter.Query;
using Eksq.Submitter.Report;

// One line a command. Create() only declares flags: Orleans, DuckDB and the like load when an action runs.
RootCommand root = new("Power and significance studies of goodness-of-fit tests.");
root.Add(InitCommand.Create());
root.Add(PlanCommand.Create());
root.Add(QueryCommand.Create());
root.Add(ReportCommand.Create());

root.WithExamples(
    "eksq init power                       # write power.yaml, a commented study",
    "eksq plan power.yaml                  # check it, and see what it will cost",
    "eksq run power.yaml                   # results go to results/power",
    "eksq query results/power \"SELECT n, alternative, rule, alpha, power FROM power\"",
    "eksq report results/power",
    "eksq test --counts 315,108,101,32 --weights 9,3,3,1");

return await CommandRunner.RunAsync(root, args);
