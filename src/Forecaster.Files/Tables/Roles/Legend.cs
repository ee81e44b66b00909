using System.Text.RegularExpressions;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Roles;

/// <summary>
/// What a table's own footnotes say: which marks are of projections, as in <c>* Projection</c> or <c>(P) Projected</c>, which numbers they
/// have, and whether the deaths are of one cause.
/// </summary>
internal sealed partial class Legend
{
    private readonly HashSet<string> marks = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> numbers = [];

    /// <summary>The line that limits the table to some causes of death. Null where there is none.</summary>
    public string? Cause { get; private set; }

    public void Read(Row note)
    {
        var text = string.Join(' ', note.Texts());
        marks.UnionWith(Entry().Matches(text)
            .Where(entry => StatusMarks.IsProjection(entry.Groups["word"].Value)).Select(entry => entry.Groups["mark"].Value));
        numbers.UnionWith(NumberedNote().Match(text) is { Success: true } numbered ? [numbered.Groups[1].Value] : []);
        ReadCause(text);
    }

    public void ReadCause(string line) =>
        Cause ??= Wordings.CauseOfDeath().Match(line) is { Success: true } match
            && !SeriesLabel.IsTotal(match.Groups[1].Value) ? line : null;

    /// <summary>The names of some places without their footnotes' numbers, by their cells. Only those that have any.</summary>
    public Dictionary<string, string> Footnoted(IEnumerable<string> cells) => numbers.Count == 0 ? [] :
        // In District 1 and District 2 the number is a part of the name, whatever footnotes there are.
        cells.Select(cell => (Cell: cell, Match: NameAndNumbers().Match(cell))).Where(one => one.Match.Success)
            .GroupBy(one => one.Match.Groups["name"].Value)
            .Where(same => same.Count() == 1 && !Phrase.Words(same.Key).All(Headings.IsPlaceOrTime)
                && same.First().Match.Groups["number"].Captures.All(number => numbers.Contains(number.Value)))
            .ToDictionary(same => same.First().Cell, same => same.Key);

    /// <summary>Whether a year or a count ends in such a mark.</summary>
    public bool Marks(string text) => marks.Count > 0 && marks.Contains(Ending().Match(text).Groups["mark"].Value);

    [GeneratedRegex(@"(?:(?<!\*)(?<mark>\*{1,3})\)?|(?<=^|[(;,]\s?)(?<mark>[A-Za-z])[)\s=:])[\s=:]*(?<word>\p{L}+)")]
    private static partial Regex Entry();

    [GeneratedRegex(@"[0-9]\s?\(?(?<mark>\*+|[A-Za-z])\)?$")]
    private static partial Regex Ending();

    [GeneratedRegex(@"^\(?([0-9]{1,3})[.)]?\s+\p{L}")]
    private static partial Regex NumberedNote();

    [GeneratedRegex(@"^(?<name>\p{L}[^0-9]{0,200}?)(?:,?\s(?<number>[0-9]{1,3}))+(?:\s\(map\))?$")]
    private static partial Regex NameAndNumbers();
}
