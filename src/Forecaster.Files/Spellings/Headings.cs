using Forecaster.Files.Languages;

namespace Forecaster.Files.Spellings;

/// <summary>What a column holds.</summary>
internal enum Role
{
    Unknown,
    Region,
    RegionCode,
    Parent,
    Year,
    Value,
    Series,
    Sex,
    Age,
    Status,
    StandardError,
    Unit,

    /// <summary>SDMX's power of ten.</summary>
    Multiplier,

    /// <summary>SDMX's column that marks deletions.</summary>
    Action,

    /// <summary>Divides a region's count, as marital status does, and is never the region itself.</summary>
    Breakdown,

    /// <summary>Says nothing about the count: a row number, a comment, the date of an update.</summary>
    Remark,
}

/// <summary>What a heading says that its column holds.</summary>
internal static class Headings
{
    private static readonly (Role Role, HashSet<string> Names)[] WholeHeadings =
    [
        (Role.Parent, Words.ParentHeadings), (Role.Status, Words.StatusHeadings), (Role.StandardError, Words.StandardErrorHeadings),
        (Role.Multiplier, Words.MultiplierHeadings), (Role.Unit, Words.UnitHeadings), (Role.Action, Words.ActionHeadings),
        (Role.Sex, Words.SexHeadings), (Role.Remark, Words.RemarkHeadings),
    ];

    private static readonly (Role Role, HashSet<string> Keys)[] KeyWords =
    [
        (Role.Remark, Words.RemarkWords), (Role.Sex, Words.SexWords), (Role.Age, Words.AgeWords), (Role.Breakdown, Words.BreakdownWords),
        (Role.Series, Words.SeriesWords),
    ];

    /// <param name="holdsNumbers">
    /// Such a column has a role only if every word says so: <c>District code</c> has one, and <c>District 9</c> is a region's counts.
    /// </param>
    public static Role RoleOf(string heading, bool holdsNumbers) =>
        Phrase.Readings(heading).Select(reading => RoleOf(WordsOf(reading), holdsNumbers)).FirstOrDefault(role => role != Role.Unknown);

    /// <summary>2 for a heading that says year, 1 for a time or a date, and 0 for any other.</summary>
    public static int YearRank(string heading) => WordsOf(heading) switch
    {
        var words when Words.RemarkWords.Overlaps(words) => 0,
        var words when Words.Years.Contains(string.Concat(words)) || Words.Years.Overlaps(words) => 2,
        var words => Words.Times.Overlaps(words) ? 1 : 0,
    };

    /// <summary>The lower, the better a column of values.</summary>
    public static int ValueRank(string heading) =>
        Phrase.Readings(heading).Max(reading => Array.IndexOf(Words.Values, Phrase.Compact(reading)));

    /// <summary>The higher, the smaller the kind of place.</summary>
    public static int PlaceRank(string heading) => Array.FindLastIndex(Words.Places, places => places.Overlaps(WordsOf(heading)));

    /// <summary>Whether the word names a kind of place or of time, as headings over the counts often do.</summary>
    public static bool IsPlaceOrTime(string word) => IsPlace(word) || IsTime(word);

    /// <summary>Whether a title or upper heading divides counts by something other than place: <c>Population by religion</c>.</summary>
    public static bool NamesBreakdown(string text)
    {
        var words = WordsOf(text);
        var by = Array.FindIndex(words, Words.By.Contains);
        var named = words.Skip(by + 1).TakeWhile(word => !Words.In.Contains(word)).ToList();
        return (by >= 0 || words.Length <= 2) && !named.Exists(IsPlace) && Words.BreakdownWords.Overlaps(named);
    }

    /// <summary>Whether a heading is a month or a quarter.</summary>
    public static bool IsPartOfYear(string heading) =>
        WordsOf(heading) is [var word, ..] and { Length: <= 2 } && Words.PartsOfYear.Contains(word);

    /// <summary>Whether labels are months, quarters or dates.</summary>
    public static bool AreTimes(IReadOnlyCollection<string> labels) =>
        labels.Count > 1 && labels.All(label => IsPartOfYear(label) || YearText.OfPeriod(label) is not null);

    private static bool IsTime(string word) => Words.Years.Contains(word) || Words.Times.Contains(word);

    private static bool IsPlace(string word) => Array.Exists(Words.Places, places => places.Contains(word));

    private static Role RoleOf(string[] words, bool holdsNumbers)
    {
        var compact = string.Concat(words);
        if (Array.Find(WholeHeadings, entry => entry.Names.Contains(compact)).Role is not Role.Unknown and var whole)
        {
            return whole;
        }

        if (Words.Values.Contains(compact))
        {
            return Role.Value;
        }

        var plain = words.Where(word => !Words.Codes.Contains(word) && !Words.Glue.Contains(word) && !Words.Groups.Contains(word))
            .ToList();
        if (Array.Find(KeyWords, entry => entry.Keys.Overlaps(words) && (!holdsNumbers || entry.Keys.IsSupersetOf(plain))).Role
            is not Role.Unknown and var keyed)
        {
            return keyed;
        }

        if (Words.Years.Contains(compact) || (plain.Count > 0 && plain.TrueForAll(IsTime)))
        {
            return Role.Year;
        }

        var isPlace = plain.TrueForAll(IsPlace) || (!holdsNumbers && plain.Exists(IsPlace));
        return !isPlace ? holdsNumbers && words[^1] is "id" or "code" ? Role.Breakdown : Role.Unknown
            : Words.Codes.Overlaps(words) ? Role.RegionCode
            : plain.Count > 0 ? Role.Region
            : Role.Unknown;
    }

    // Databases run words together: CTYNAME, countrycode, kdkab.
    private static string[] WordsOf(string heading) =>
    [
        .. Phrase.Words(heading).SelectMany<string, string>(word =>
            word.Length > 5 && word[^4..] is "name" or "code" ? [word[..^4], word[^4..]]
            : word.Length > 4 && word[..2] is "kd" or "nm" && IsPlace(word[2..]) ? [word[..2] == "kd" ? "kd" : "nama", word[2..]]
            : [word]),
    ];
}
