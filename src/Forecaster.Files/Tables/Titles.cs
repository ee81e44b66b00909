using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables;

/// <summary>What the text above a table says about all of it.</summary>
internal sealed partial class Titles
{
    public Titles(Table table, IReadOnlyList<CountColumn> counts)
    {
        var shared = counts[0].Labels.Where(label => counts.All(column => column.Labels.Contains(label)));
        var texts = table.Titles.Concat(shared).ToList();
        var corner = table.Columns.Where(column => column.Role is Role.Unknown or Role.Region or Role.Year && column.Index < counts[0].Column.Index)
            .SelectMany(column => column.Headings).ToList();
        Indicator = texts.Concat(corner).Select(SeriesLabel.OfTitle).OfType<string>().Distinct().ToList() is [var indicator] ? indicator : null;
        Scales = [.. table.Titles.Concat(corner).Select(ScaleText.Of).OfType<double>().Distinct()];

        // The date of an update or of a source is not the year of the counts.
        var years = texts.Where(text => !Dated().IsMatch(text) && (!NumericDate().IsMatch(text) || ReferenceDate().IsMatch(text))).Append(table.Sheet.Separator is null ? table.Sheet.Name ?? "" : "")
            .Where(text => AnyYear().IsMatch(text)).Select(text => YearText.OfHeading(text)?.Year).Distinct().ToList();
        Year = years is [var year] ? year : null;
        Sex = texts.Select(text => text.Split(':', 2))
            .Select(parts => parts is [var name, var value] && Headings.RoleOf(name, holdsNumbers: true) == Role.Sex ? SexText.Split(value).Sex : null)
            .FirstOrDefault(sex => sex is not null);
    }

    public string? Indicator { get; }

    public int? Year { get; }

    public Sex? Sex { get; }

    public IReadOnlyList<double> Scales { get; }

    [GeneratedRegex(@"updat|export|extract|generat|creat|download|print|publish|releas|access|source|sumber|diakses|stand:|©|tab(?:le|el|elle):? ?[0-9]{4}", RegexOptions.IgnoreCase)]
    private static partial Regex Dated();

    [GeneratedRegex("[0-9]+[-./][0-9]+[-./][0-9]+")]
    private static partial Regex NumericDate();

    // Populations are counted at the start, middle or end of a year.
    [GeneratedRegex(@"\b(?:31.12|12.31|30.0?6|0?6.30|0?1.0?[17]|0?7.0?1)[-./][0-9]{4}|[0-9]{4}-(?:12-31|06-30|0[17]-01)")]
    private static partial Regex ReferenceDate();

    [GeneratedRegex("(?<![0-9])(?:1[5-9]|20)[0-9]{2}(?![0-9])")]
    private static partial Regex AnyYear();
}
