using Forecaster.Contracts;
using Forecaster.Files.Languages;

namespace Forecaster.Files.Spellings;

/// <summary>The words and letters that mark a count as provisional, estimated or the start of a new level.</summary>
internal static class StatusMarks
{
    // Eurostat's and SDMX's letters. K and M are left out, since beside a number they may mean thousands and millions.
    private const string Letters = "abcdefinprsuvz";

    private static readonly Dictionary<string, MeasurementStatus> Named = new (MeasurementStatus Status, HashSet<string> Names)[]
    {
        (MeasurementStatus.Final, Words.Final), (MeasurementStatus.Provisional, Words.Provisional), (MeasurementStatus.Break, Words.Break),
        (MeasurementStatus.Estimated, [.. Words.Estimated, .. Words.Projected]), (MeasurementStatus.Withdrawn, Words.Withdrawn),
    }.SelectMany(entry => entry.Names.Select(word => (word, entry.Status))).ToDictionary();

    /// <summary>Whether a label or a title says that its figures lie ahead.</summary>
    public static bool IsProjection(string text) => IsProjection(text, isMark: false);

    /// <param name="isMark">Whether it is in a column of marks, where SDMX's F is a forecast.</param>
    public static bool IsProjection(string text, bool isMark) =>
        Words.Projected.Overlaps(Phrase.Words(text)) || (isMark && (Phrase.CodeAndLabel(text)?.Code ?? text) is "F" or "f");

    /// <summary>The status that a mark gives, or null if the text is no mark. Of several, as in <c>bep</c>, the gravest counts.</summary>
    public static MeasurementStatus? Of(string mark)
    {
        mark = mark.Trim();
        if (mark.AsSpan().TrimEnd(')') is { IsEmpty: false } stars && !stars.ContainsAnyExcept('*'))
        {
            return MeasurementStatus.Provisional;
        }

        var compact = Phrase.Compact(Phrase.CodeAndLabel(mark)?.Code ?? mark);
        return Named.TryGetValue(compact, out var status) ? status
            : mark.Length == 0 ? MeasurementStatus.Final
            : compact.Length is > 0 and <= 3 && compact.All(Letters.Contains) && compact.Distinct().Count() == compact.Length
                ? compact.Max(Of)
            : null;
    }

    /// <summary>Whether a mark says that there is no value, as SDMX's M, O and L do.</summary>
    public static bool IsMissing(string mark) => (Phrase.CodeAndLabel(mark)?.Code ?? mark) is "M" or "O" or "L" or ".." or "..." or ":"
        || mark.StartsWith("missing", StringComparison.OrdinalIgnoreCase);

    public static MeasurementStatus Gravest(MeasurementStatus first, MeasurementStatus second) => first > second ? first : second;

    private static MeasurementStatus Of(char letter) => letter switch
    {
        'b' => MeasurementStatus.Break,
        'e' or 's' or 'f' or 'i' => MeasurementStatus.Estimated,
        'p' => MeasurementStatus.Provisional,
        _ => MeasurementStatus.Final,
    };
}
