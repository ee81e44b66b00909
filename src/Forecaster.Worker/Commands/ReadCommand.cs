using System.CommandLine;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands;

internal sealed class ReadCommand : Command
{
    public ReadCommand(Terminal terminal)
        : base("read", "Print the measurements that a file would give.")
    {
        var format = new FormatOption();
        Add(format);
        var files = new FileArguments(this, ArgumentArity.ExactlyOne);
        SetAction(parsed => MeasurementRows.Of(files.Open(parsed)[0].Submissions()).Write(terminal.Output, parsed.GetValue(format)));
    }
}
