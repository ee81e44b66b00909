using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>A column of a table, with what its first rows hold.</summary>
internal sealed class Column
{
    /// <param name="headings">One for each row of the header, from the top. A heading over several columns is given to each.</param>
    /// <param name="sample">The table's first rows of data.</param>
    public Column(int index, string name, IReadOnlyList<string> headings, IReadOnlyList<Row> sample)
    {
        (Index, Name, Headings) = (index, name, headings);
        var cells = sample.Select(row => (ValueText.Of(row, index).Kind, Text: row.Text(index)))
            .Where(cell => cell.Kind is ValueKind.Number or ValueKind.Text).ToList();
        (Sample, Filled) = ([.. cells.Select(cell => cell.Text).Distinct()], cells.Count);
        HoldsText = 2 * cells.Count(cell => cell.Kind == ValueKind.Text) > cells.Count;
        HoldsYears = Mostly(cell => YearText.OfCell(cell) is { IsPlausible: true });
    }

    public int Index { get; }

    /// <summary>What messages and options call it.</summary>
    public string Name { get; }

    public IReadOnlyList<string> Headings { get; }

    /// <summary>The different cells of the first rows, without the empty and missing ones.</summary>
    public IReadOnlyList<string> Sample { get; }

    /// <summary>How many of the first rows have something in it.</summary>
    public int Filled { get; }

    public bool HoldsText { get; }

    public bool HoldsYears { get; }

    public bool HoldsNumbers => !HoldsText && Filled > 0;

    public bool HasHeading => Headings.Any(heading => heading.Length > 0);

    /// <summary>Whether a heading names one year, perhaps among other words: <c>POPESTIMATE2020</c>.</summary>
    public bool IsDated => Headings.Any(heading => YearText.OfHeading(heading) is not null);

    public bool IsHeadedByYearAlone => Headings.Any(heading => YearText.OfHeading(heading) is { Rest: "" });

    public Role Role { get; set; }

    /// <summary>The role that its labels give away, where its heading says nothing.</summary>
    public Role RoleOfCells() =>
        Sample.All(cell => SexText.TryParse(cell, out _)) && Sample.Any(cell => cell.Length > 1 && SexText.Split(cell).Sex is not null)
            ? Role.Sex
        : Mostly(cell => AgeText.TryParse(cell, out _))
            && Sample.Any(cell => AgeText.TryParse(cell, out var age) && age?.Split('-')[0] == "0") ? Role.Age
        : Mostly(cell => SeriesLabel.Of(cell).Kind is SeriesKind.Known or SeriesKind.NotCount or SeriesKind.OtherCount)
            || Sample.Take(60).Any(cell => SeriesLabel.Of(cell).Kind == SeriesKind.Known) ? Role.Series
        : Role.Unknown;

    /// <summary>Whether most of the <see cref="Sample"/> passes a test. The rest may be slips, which are refused in their place.</summary>
    public bool Mostly(Func<string, bool> test) => Sample.Count > 0 && 3 * Sample.Take(60).Count(test) >= 2 * Math.Min(Sample.Count, 60);

    /// <summary>Whether a heading is this one word, in any case.</summary>
    public bool IsHeaded(string compact) => Headings.Any(heading => Phrase.Compact(heading) == compact);
}
