using System.Text.RegularExpressions;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Roles;

/// <summary>The marks that a table's own footnotes give to projections: <c>* Projection</c>, <c>(P) Projected</c>.</summary>
internal sealed partial class Legend
{
    private readonly HashSet<string> marks = new(StringComparer.OrdinalIgnoreCase);

    public void Read(Row note) => marks.UnionWith(Entry().Matches(string.Join(' ', note.Texts()))
        .Where(entry => StatusMarks.IsProjection(entry.Groups["word"].Value)).Select(entry => entry.Groups["mark"].Value));

    /// <summary>Whether a year or a count ends in such a mark.</summary>
    public bool Marks(string text) => marks.Count > 0 && marks.Contains(Ending().Match(text).Groups["mark"].Value);

    [GeneratedRegex(@"(?:(?<!\*)(?<mark>\*{1,3})\)?|(?<=^|[(;,]\s?)(?<mark>[A-Za-z])[)\s=:])[\s=:]*(?<word>\p{L}+)")]
    private static partial Regex Entry();

    [GeneratedRegex(@"[0-9]\s?\(?(?<mark>\*+|[A-Za-z])\)?$")]
    private static partial Regex Ending();
}
