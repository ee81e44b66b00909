using System.CommandLine;
using Forecaster.Core.Models;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Offline;

internal sealed class ModelsCommand : Command
{
    public ModelsCommand(Terminal terminal)
        : base("models", "List the models with their indicators and parameters.")
    {
        var format = new FormatOption();
        Add(format);
        SetAction(parsed =>
        {
            if (parsed.GetValue(format) is var chosen and not RowFormat.Table)
            {
                AsRows().Write(terminal.Output, chosen);
                return;
            }

            foreach (var kind in ModelCatalog.All)
            {
                Describe(kind, terminal.Output);
            }
        });
    }

    private static Rows AsRows() => new(
        ["model", "indicators", "alsoReads", "parameters", "summary"],
        ModelCatalog.All.Select(kind => new object?[]
        {
            kind.Name, Forecasts(kind), AlsoReads(kind), kind.Parameters.ToDictionary(p => p.Name, p => (object)p.Allowed), kind.Summary,
        }));

    private static void Describe(ModelKind kind, TextWriter output)
    {
        output.WriteLine(kind == ModelCatalog.Default.Kind ? $"{kind.Name} (the default)" : kind.Name);
        output.WriteLine($"  {kind.Summary}");
        output.WriteLine($"  Forecasts: {Forecasts(kind)}");
        if (AlsoReads(kind) is { } others)
        {
            output.WriteLine($"  Also reads: {others}");
        }

        foreach (var parameter in kind.Parameters)
        {
            output.WriteLine($"  --set {parameter.Name,-14} {parameter.Meaning} ({parameter.Allowed})");
        }

        output.WriteLine();
    }

    private static string Forecasts(ModelKind kind) => kind.Forecasts.Count == 0 ? "any indicator" : string.Join(", ", kind.Forecasts);

    private static string? AlsoReads(ModelKind kind) =>
        string.Join(", ", kind.AlsoReads.Concat(kind.Rates).Concat(kind.Components)) is { Length: > 0 } others ? others : null;
}
