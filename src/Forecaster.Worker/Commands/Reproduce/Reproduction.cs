using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Reproduce;

/// <summary>A paper's figures, computed afresh and set beside the published ones.</summary>
/// <param name="Source">The citation.</param>
/// <param name="Findings">What follows from the paper's settings and what does not, in sentences.</param>
internal sealed record Reproduction(string Source, IReadOnlyList<FigureTable> Tables, IReadOnlyList<string> Findings)
{
    private static readonly string[] Columns = ["figure", "published", "computed", "difference"];

    /// <summary>As a table it is a report. As CSV or JSON it is one list of rows, and the sentences go to standard error.</summary>
    public void Write(Terminal terminal, RowFormat format)
    {
        var prose = format == RowFormat.Table ? terminal.Output : terminal.Error;
        prose.WriteLine(Source);
        if (format == RowFormat.Table)
        {
            foreach (var table in Tables)
            {
                prose.WriteLine($"\n{table.Title}");
                new Rows(Columns, table.Figures.Select(Cells)).Write(terminal.Output, format);
            }
        }
        else
        {
            var rows = Tables.SelectMany(table => table.Figures.Select(figure => (object?[])[table.Title, .. Cells(figure)]));
            new Rows(["table", .. Columns], rows).Write(terminal.Output, format);
        }

        foreach (var finding in Findings)
        {
            prose.WriteLine($"\n{finding}");
        }
    }

    private static object?[] Cells(Figure figure) => [figure.Name, figure.Published, figure.Computed, figure.Difference];
}

internal sealed record FigureTable(string Title, IReadOnlyList<Figure> Figures);

/// <param name="Published">Null where the paper has no such figure.</param>
internal sealed record Figure(string Name, double? Published, double Computed)
{
    /// <summary>Rounded, so that the noise of subtracting two near numbers is not printed.</summary>
    public double? Difference => Published is { } published ? Math.Round(Computed - published, 9) + 0.0 : null;
}
