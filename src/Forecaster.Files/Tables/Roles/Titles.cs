using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>What the text above a table says about all of it.</summary>
internal sealed partial class Titles
{
    public Titles(Table table, IReadOnlyList<CountColumn> counts)
    {
        var shared = counts[0].Labels.Where(label => counts.All(column => column.Labels.Contains(label)));
        var texts = table.Titles.Concat(shared).ToList();
        var corner = table.Columns.Where(
            column => column.Role is Role.Unknown or Role.Region or Role.Year && column.Index < counts[0].Column.Index)
            .SelectMany(column => column.Headings).ToList();
        Indicator = One(texts.Concat(corner).Select(text => SeriesLabel.OfTitle(SexText.Split(text).Remainder)));
        Scales = [.. table.Titles.Concat(corner).Select(ScaleText.Of).OfType<double>().Distinct()];

        // The date of an update or of a source is not the year of the counts.
        var sheetName = table.Sheet.Separator is null ? table.Sheet.Name ?? "" : "";
        var subjects = texts.FindAll(text => !Wordings.Provenance().IsMatch(text));
        var years = subjects.Where(text => !NumericDate().IsMatch(text) || ReferenceDate().IsMatch(text))
            .Append(Wordings.Provenance().IsMatch(sheetName) ? "" : sheetName)
            .Select(text => Wordings.Edition().Replace(text, ""))
            .Where(text => AnyYear().IsMatch(text)).Select(text => YearText.OfHeading(text)?.Year).Distinct().ToList();
        Year = years is [var year] ? year : null;

        // A table that is divided by sex or age has its own word on them, its totals included.
        if (!table.With(Role.Sex).Any() && counts.All(column => column.Sex is null))
        {
            Sex = subjects.Select(SexOf).Append(SexText.Split(sheetName).Sex).OfType<Sex>().Distinct().ToList() is [var sex] ? sex : null;
        }

        if (!table.With(Role.Age).Any() && counts.All(column => column.Age is null))
        {
            Age = One(subjects.Select(AgeOf));
        }
    }

    public string? Indicator { get; }

    public int? Year { get; }

    public Sex? Sex { get; }

    public string? Age { get; }

    public IReadOnlyList<double> Scales { get; }

    private static string? One(IEnumerable<string?> found) => found.OfType<string>().Distinct().ToList() is [var only] ? only : null;

    // A line such as "Sex: Females".
    private static string? Setting(string text, Role role) =>
        text.Split(':', 2) is [var name, var value] && Headings.RoleOf(name.Replace(" class", ""), holdsNumbers: true) == role
            ? value.Trim()
            : null;

    private static Sex? SexOf(string text) => Setting(text, Role.Sex) is { } value ? SexText.Split(value).Sex
        : SexText.Split(text) is ({ } sex, var rest) && IsSubject(rest) ? sex
        : null;

    private static string? AgeOf(string text) => Setting(text, Role.Age) is { } value ? AgeText.TryParse(value, out var age) ? age : null
        : IsSubject(text) ? AgeText.OfTitle(text)
        : null;

    // A remark that mentions women, or a ministry's name, does not limit the table.
    private static bool IsSubject(string text) => text.Length < 150 && !Wordings.Remark().IsMatch(text)
        && (SeriesLabel.Of(text).Kind is not (SeriesKind.Unknown or SeriesKind.NotCount) || SeriesLabel.OfTitle(text) is not null);

    [GeneratedRegex("[0-9]+[-./][0-9]+[-./][0-9]+")]
    private static partial Regex NumericDate();

    // Populations are counted at the start, middle or end of a year.
    [GeneratedRegex(@"\b(?:31.12|12.31|30.0?6|0?6.30|0?1.0?[17]|0?7.0?1)[-./][0-9]{4}|[0-9]{4}-(?:12-31|06-30|0[17]-01)")]
    private static partial Regex ReferenceDate();

    [GeneratedRegex("(?<![0-9])(?:1[5-9]|20)[0-9]{2}(?![0-9])")]
    private static partial Regex AnyYear();
}
