using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files;
using Forecaster.Files.Options;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Offline;

internal sealed class ReadCommand : Command
{
    public ReadCommand(Terminal terminal)
        : base("read", "Print the measurements that a file would give, and say how it was understood.")
    {
        var format = new FormatOption();
        Add(format);
        var files = new FileArguments(this, ArgumentArity.ExactlyOne);
        SetAction(parsed =>
        {
            // The summary reads the file through, so a refused one prints no rows.
            var file = files.Open(parsed)[0];
            var summary = file.Summary();
            terminal.WriteNotes(files.ParentNotes(hasParent: _ => false));
            MeasurementRows.Of(file.Submissions(), file.DefaultParents()).Write(terminal.Output, parsed.GetValue(format));
            foreach (var (name, text) in Lines(summary).Where(line => line.Text is not null))
            {
                terminal.Error.WriteLine($"{name + ":",-14}{text}");
            }
        });
    }

    private static IEnumerable<(string Name, string? Text)> Lines(FileSummary summary) =>
    [
        ("format", summary.Format),
        .. summary.Layout.Split('\n').Select(layout => ("layout", layout)),
        ("regions", $"{summary.Regions} ({Question.List(summary.FirstRegions, 3)})"),
        ("indicators", string.Join(", ", summary.Indicators)),
        ("years", summary.FirstYear == summary.LastYear ? $"{summary.FirstYear}" : $"{summary.FirstYear} to {summary.LastYear}"),
        ("scale", string.Join(", ", summary.Scales.Select(UserText.Number))),
        ("numbers", summary.NumberStyle),
        ("measurements", $"{summary.Measurements}"),
        ("passed over", summary.Missing > 0 ? $"missing values ({summary.Missing})" : null),
        .. summary.PassedOver.Select(text => ("passed over", text)),
    ];
}
