namespace Forecaster.Files.Cells;

/// <summary>Finds what parts the cells of a text file.</summary>
internal static class Separators
{
    // The comma comes last, as it also turns up in names and numbers.
    private const string Usual = "\t;|,";

    public static string Name(char separator) => separator switch
    {
        ',' => "commas",
        ';' => "semicolons",
        '\t' => "tabs",
        ' ' => "spaces",
        _ => $"'{separator}'",
    };

    /// <summary>The separator that Excel's first line <c>sep=;</c> names.</summary>
    public static char? Declared(ReadOnlySpan<char> head) =>
        head.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator, '\r' or '\n' or '"', ..] && IsAllowed(separator)
            ? separator
            : null;

    public static bool IsAllowed(char separator) => separator is '\t' or (>= ' ' and <= '~' and not ('"' or '#'));

    /// <summary>
    /// The separator that cuts out the most whole numbers. Counting separators would not do: titles have none,
    /// and a file with decimal commas has as many commas as semicolons.
    /// </summary>
    public static char Of(string head)
    {
        var best = Usual.Where(head.Contains).Select(separator => (Separator: separator, Score: Score(head, separator)))
            .DefaultIfEmpty((Separator: ',', Score: (Numbers: 0, Cells: 0)))
            .MaxBy(candidate => (candidate.Score.Numbers, candidate.Score.Numbers > 0 ? 0 : candidate.Score.Cells));
        var lines = head.AsSpan().Trim().Count('\n');
        return best.Score.Numbers <= 0 && best.Score.Cells <= lines && Score(head, ' ').Numbers >= Math.Max(lines, 2)
            ? ' '
            : best.Separator;
    }

    private static (int Numbers, int Cells) Score(string head, char separator)
    {
        var (numbers, cells, start, quoted, parted) = (0, 0, 0, false, false);
        for (var i = 0; i <= head.Length; i++)
        {
            var c = i < head.Length ? head[i] : '\n';
            quoted ^= c == '"';
            if (quoted || (c != separator && c is not ('\n' or '\r')))
            {
                continue;
            }

            if (parted || c == separator)
            {
                var cell = head.AsSpan(start, i - start).Trim();
                numbers += Numeral.Of(cell.Trim('"')).IsNumber ? 1 : !cell.StartsWith('"') && HoldsCells(cell) ? -1 : 0;
                cells++;
            }

            (start, parted) = (i + 1, c == separator);
        }

        return (numbers, cells);
    }

    private static bool HoldsCells(ReadOnlySpan<char> cell) =>
        cell.LastIndexOfAny("\t;|") is >= 0 and var at && Numeral.Of(cell[(at + 1)..].Trim()).IsNumber;
}
