using System.CommandLine;
using System.CommandLine.Invocation;

namespace Forecaster.Worker.Commands;

/// <summary>Lists the program's commands by task. The help of each single command is the library's own.</summary>
internal sealed class GroupedHelp(IReadOnlyList<(string Task, Command[] Commands)> groups, SynchronousCommandLineAction usual)
    : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        if (parseResult.CommandResult.Command is not RootCommand root)
        {
            return usual.Invoke(parseResult);
        }

        var output = parseResult.InvocationConfiguration.Output;
        var width = root.Subcommands.Max(command => command.Name.Length);
        output.WriteLine(root.Description);
        output.WriteLine();
        output.WriteLine("Usage:");
        output.WriteLine("  forecaster COMMAND [options]");
        output.WriteLine();
        output.WriteLine("Options:");
        output.WriteLine("  -h, --help  Show this list, or after a command, that command's options.");
        output.WriteLine("  --version   Show the version.");
        foreach (var (task, commands) in groups)
        {
            output.WriteLine();
            output.WriteLine($"{task}:");
            Array.ForEach(commands, command => output.WriteLine($"  {command.Name.PadRight(width)}  {command.Description}"));
        }

        return 0;
    }
}
