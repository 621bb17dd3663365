using System.CommandLine;

return await new RootCommand("Power and significance studies of goodness-of-fit tests.").Parse(args).InvokeAsync();
