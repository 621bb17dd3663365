using System.CommandLine;
using System.CommandLine.Invocation;

namespace Eksq.Silo;

/// <summary><c>eksq-silo</c>: the same as <c>eksq silo</c>, without the submitter's dependencies.</summary>
internal static class EntryPoint
{
    private static async Task<int> Main(string[] args)
    {
        RootCommand root = SiloCommand.Configure(new RootCommand(SiloCommand.Description));
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
            return SiloCommand.Refuse(parsed.Errors.Select(error => error.Message));

        return await parsed.InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromSeconds(60) });
    }
}
