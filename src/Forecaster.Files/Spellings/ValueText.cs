using System.Buffers;
using Forecaster.Contracts;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;

namespace Forecaster.Files.Spellings;

internal enum ValueKind
{
    Empty,

    /// <summary>A mark such as <c>..</c> that stands for no value.</summary>
    Missing,
    Number,
    Text,
}

/// <summary>A cell where a count should be, with the status mark or footnote that may follow it.</summary>
internal readonly record struct ValueText(
    ValueKind Kind, Numeral Numeral = default, MeasurementStatus Status = MeasurementStatus.Final)
{
    private const int MaxLength = 64;

    private static readonly SearchValues<char> Marks = SearchValues.Create(".:-–—−…/ ");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords =
        Words.Missing.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether only a row of data would have it.</summary>
    public bool IsData => Kind is ValueKind.Number or ValueKind.Missing;

    public static ValueText Of(Row row, int column)
    {
        var text = row[column];
        if (text.IsEmpty)
        {
            return default;
        }

        var numeral = Numeral.Of(text, row.IsNumber(column));
        return numeral.IsNumber ? new(ValueKind.Number, numeral)
            : !text.ContainsAnyExcept(Marks) || MissingWords.Contains(text) ? new(ValueKind.Missing)
            : text.Length <= MaxLength && (char.IsDigit(text[0]) || text[0] is ':' or '\'') ? Marked(text.ToString())
            : new(ValueKind.Text);
    }

    /// <summary>The mark after a number, without its brackets.</summary>
    public static string MarkOf(string text) => Wordings.NumberAndMark().Match(text).Groups["mark"].Value.Trim('(', ')', '[', ']');

    private static ValueText Marked(string text)
    {
        if (text[0] == ':')
        {
            return new(text.Length <= 6 ? ValueKind.Missing : ValueKind.Text);
        }

        var match = Wordings.NumberAndMark().Match(text);
        var numeral = Numeral.Of(match.Groups["number"].ValueSpan);
        return numeral.IsNumber && StatusMarks.Of(match.Groups["mark"].Value) is { } status and not MeasurementStatus.Withdrawn
            ? new(ValueKind.Number, numeral, status)
            : new(ValueKind.Text);
    }
}
