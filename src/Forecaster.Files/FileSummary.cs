namespace Forecaster.Files;

/// <summary>What was understood of a file, for a person to check before its counts are stored.</summary>
/// <param name="Format">Such as <c>text separated by semicolons, utf-8</c>.</param>
/// <param name="Layout">Where the regions, years and counts were found.</param>
internal sealed record FileSummary(string Format, string Layout)
{
    public long Measurements { get; init; }

    public int Regions { get; init; }

    /// <summary>The first few regions.</summary>
    public IReadOnlyList<string> FirstRegions { get; init; } = [];

    /// <summary>Whether any region is given a parent, by the file or by an option.</summary>
    public bool NamesParents { get; init; }

    /// <summary>A column that was not read, and seems to have the larger places that the regions lie in.</summary>
    public string? ParentColumn { get; init; }

    public IReadOnlyList<string> Indicators { get; init; } = [];

    /// <summary>Null where there are no measurements, as in a submission that only assigns models.</summary>
    public int? FirstYear { get; init; }

    public int? LastYear { get; init; }

    /// <summary>What values were multiplied by.</summary>
    public IReadOnlyList<double> Scales { get; init; } = [];

    /// <summary>How numbers were read, where that made a difference.</summary>
    public string? NumberStyle { get; init; }

    /// <summary>Cells without a value. They give no measurement.</summary>
    public long Missing { get; init; }

    /// <summary>Rows and cells left out by <see cref="ReadOptions.SkipUnreadable"/>.</summary>
    public long Skipped { get; init; }

    /// <summary>What was read as it stands, but is odd enough for a person to look at. Each names its place.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>Titles, notes, columns, sheets and rows that gave no measurement, with the first few of each kind by name.</summary>
    public IReadOnlyList<string> PassedOver { get; init; } = [];
}
