using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;

namespace Forecaster.Files.Spellings;

/// <summary>A year as a cell or a heading spells it.</summary>
/// <param name="Rest">The other words of a heading, such as <c>POPESTIMATE</c> of <c>POPESTIMATE2010</c>.</param>
internal readonly partial record struct YearText(int Year, string Rest = "", MeasurementStatus Status = MeasurementStatus.Final)
{
    // Far enough for any projection, which is then refused for its year instead of being taken for something else.
    private const int LastPlausible = 2200;
    private const int MaxLength = 200;

    /// <summary>Whether it could be meant as a year, rather than a count of four digits.</summary>
    public bool IsPlausible => IsInRange(Year);

    public static bool IsYear(ReadOnlySpan<char> text) => text.Length == 4 && Numeral.TryDigits(text, out var year) && IsInRange(year);

    /// <summary>A cell that is a year or a date and nothing else. Any four digits will do, so that the limits can be named.</summary>
    public static YearText? OfCell(ReadOnlySpan<char> text)
    {
        if (text.Length == 4 && Numeral.TryDigits(text, out var year))
        {
            return new YearText((int)year);
        }

        // A spreadsheet formats a year like any number: 2010.0, 2,010.
        var numeral = Numeral.Of(text);
        return IsInRange(numeral.WithPoint) ? new YearText((int)numeral.WithPoint)
            : IsInRange(numeral.WithComma) ? new YearText((int)numeral.WithComma)
            : numeral.IsNumber ? null
            : OfHeading(text) is { } found && SeriesLabel.Of(found.Rest).Kind == SeriesKind.Plain ? found
            : null;
    }

    /// <summary>The one year that a heading names. A span of years, a month or a quarter is none.</summary>
    public static YearText? OfHeading(ReadOnlySpan<char> heading)
    {
        if (heading.Length is < 4 or > MaxLength || !Years().IsMatch(heading))
        {
            return null;
        }

        var text = heading.ToString();
        var years = Years().Matches(text).Select(match => int.Parse(match.ValueSpan, provider: null)).Distinct().ToList();
        var rest = Wordings.Date().Replace(text, " ");
        if (years is not [var year] || !IsInRange(year) || NotOneYear().IsMatch(rest) || IsOpenEnded(text))
        {
            return null;
        }

        rest = YearsWithPrefix().Replace(rest, " ").Trim();
        rest = rest.StartsWith("[note", StringComparison.OrdinalIgnoreCase) ? "" : rest;
        var status = rest.EndsWith('*') ? MeasurementStatus.Provisional : StatusMarks.Of(rest);
        return new YearText(
            year, status is null || rest.EndsWith('*') ? Phrase.Clean($"_{rest}").Trim(" _-,.:/".ToCharArray()) : "", status ?? default);
    }

    /// <summary>A month or a quarter of a year, such as <c>2021-07</c> or <c>Q3 2021</c>. The rest says which.</summary>
    public static YearText? OfPeriod(string text) => Period().Match(text) is { Success: true } match
        ? new YearText(int.Parse(match.Groups["year"].ValueSpan, provider: null), match.Groups["part"].Value.ToUpperInvariant())
        : null;

    /// <summary>Whether it stands for all the years before or after one, as <c>&lt;2015</c> does.</summary>
    public static bool IsOpenEnded(string text) => Wordings.OpenEndedYears().IsMatch(text);

    private static bool IsInRange(double year) => year is >= Limits.FirstYear and <= LastPlausible && double.IsInteger(year);

    [GeneratedRegex("(?<![0-9])(?:1[5-9]|2[0-2])[0-9]{2}(?![0-9])")]
    private static partial Regex Years();

    [GeneratedRegex(
        @"\[YR[0-9]{4}\]|(?:(?<![A-Za-z])(?:YR|[XYF])_?)?(?<![0-9])(?:1[5-9]|2[0-2])[0-9]{2}(?![0-9])"
        + @"(?:\.0\b|JJ00|\s?[年년](?!\s?[0-9])|-?A1?\b)?")]
    private static partial Regex YearsWithPrefix();

    [GeneratedRegex(
        @"[0-9]{4}\s?[-–/]\s?[0-9]|[0-9]{4}[-\s]?[QMKSWH][0-9]|\b[QS][1-4]\b|[年년]\s?[0-9]|[0-9][.,][0-9]{4}|[0-9]{4}[.,][0-9]*[1-9]")]
    private static partial Regex NotOneYear();

    [GeneratedRegex("""
        ^(?:(?<year>(?:1[5-9]|20)[0-9]{2})[-/.\s]?(?<part>[QMKSHT][0-9]{1,2}|(?<=[-/.])(?:0[1-9]|1[0-2]))
          |(?<part>[QKSHT][1-4]|0?[1-9]|1[0-2])[-/.\s](?<year>(?:1[5-9]|20)[0-9]{2}))$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Period();
}
