using System.Globalization;
using System.Text;
using Forecaster.Core;
using Forecaster.Files.Output;
using Spectre.Console;
using Rows = Forecaster.Files.Output.Rows;

namespace Forecaster.Worker.Commands.Printing;

/// <summary>Standard output where a person reads it. Its tables group their digits, and fit its width.</summary>
internal sealed class Screen(Stream stream, int width) : StreamWriter(stream, new UTF8Encoding(false), 1 << 16), IScreen
{
    private const int PageRows = 1000;
    private const int Gap = 2;

    // Prose wraps, down to this width, before any column is left out.
    private const int NarrowestProse = 24;

    public void Show(Rows rows)
    {
        var leftOut = new List<string>();
        foreach (var page in rows.Pages(PageRows))
        {
            var columns = rows.Columns.Select((name, i) => new Column(name, Array.ConvertAll(page, row => row[i])))
                .Where(column => column.Texts.Any(text => text != "")).ToList();
            var shown = Fitting(columns, rows.Essentials);
            leftOut.AddRange(columns.Except(shown).Select(column => column.Name));
            Draw(shown, page.Length);
        }

        if (leftOut is not [])
        {
            WriteLine($"\nLeft out to fit: {string.Join(", ", leftOut.Distinct())}. --format csv has every column.");
        }
    }

    /// <summary>The columns that matter most, for as long as there is room.</summary>
    private List<Column> Fitting(List<Column> columns, IReadOnlyList<string[]> essentials)
    {
        var (shown, room) = (new HashSet<Column>(), width + Gap);
        foreach (var together in essentials.Concat(columns.Select(column => new[] { column.Name })))
        {
            var more = columns.FindAll(column => together.Contains(column.Name) && !shown.Contains(column));
            room -= more.Sum(column => column.LeastWidth + Gap);
            if (room < 0 && shown.Count > 0)
            {
                break;
            }

            shown.UnionWith(more);
        }

        return columns.FindAll(shown.Contains);
    }

    private void Draw(List<Column> columns, int length)
    {
        var spare = Math.Max(0, width + Gap - columns.Sum(column => column.LeastWidth + Gap));
        var grid = new Grid();
        foreach (var column in columns)
        {
            var more = Math.Min(spare, column.Width - column.LeastWidth);
            spare -= more;
            var side = column.IsNumeric ? Justify.Right : Justify.Left;
            grid.AddColumn(new GridColumn { Width = column.LeastWidth + more, Alignment = side });
        }

        // As text, so that no bracket in a name is taken for markup.
        grid.AddRow([.. columns.Select(column => new Text(column.Name))]);
        for (var row = 0; row < length; row++)
        {
            grid.AddRow([.. columns.Select(column => new Text(column.Texts[row]))]);
        }

        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(this), Ansi = AnsiSupport.No });
        console.Profile.Width = width;
        console.Write(grid);
    }

    private sealed class Column(string name, object?[] cells)
    {
        public string Name => name;

        public bool IsNumeric { get; } = Array.TrueForAll(cells, cell => cell is null or int or long or double);

        public string[] Texts { get; } = Array.ConvertAll(cells, cell => TextOf(cell, isId: name == "id"));

        public int Width => Texts.Append(name).Max(text => text.GetCellWidth());

        public int LeastWidth => !IsNumeric && Texts.Any(text => text.Contains(' ')) ? Math.Min(Width, NarrowestProse) : Width;

        private static string TextOf(object? cell, bool isId) => cell switch
        {
            int number when Rows.IsGrouped(number) => number.ToString("N0", CultureInfo.CurrentCulture),
            long number when !isId => number.ToString("N0", CultureInfo.CurrentCulture),
            double number when Math.Abs(number) is >= 1000 and < 1e15 =>
                number.ToString(Math.Abs(number) < 1e6 ? "#,0.##" : "N0", CultureInfo.CurrentCulture),
            double number => number.ToString("G7", CultureInfo.CurrentCulture),
            _ => UserText.Printable(Rows.Text(cell)),
        };
    }
}
