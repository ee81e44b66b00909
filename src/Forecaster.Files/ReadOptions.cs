using System.Text;

namespace Forecaster.Files;

/// <summary>Which mark starts the decimals. The other one, a space or an apostrophe may group the thousands.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the user says about a file that the file does not say itself. A column goes by its heading, number or letter.</summary>
/// <param name="LastYear">The latest year allowed, which is next year.</param>
internal sealed record ReadOptions(int LastYear)
{
    /// <summary>Stands in <see cref="Sum"/> for the columns of counts, which are then added up.</summary>
    public const string AllColumns = "columns";

    public string? Indicator { get; init; }

    public string? Region { get; init; }

    /// <summary>Stands in for <see cref="Region"/> where a table names no region, and changes nothing where it does.</summary>
    public string? FallbackRegion { get; init; }

    /// <summary>The parent of the regions that the file gives none.</summary>
    public string? Parent { get; init; }

    public int? Year { get; init; }

    /// <summary>By name or by number from 1.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>The only lines or rows to look at, the header's included.</summary>
    public IReadOnlyList<(int First, int Last)> Rows { get; init; } = [];

    /// <summary>The columns of counts to read, each as <c>COLUMN</c> or <c>COLUMN=INDICATOR</c>.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The columns that together make the region.</summary>
    public IReadOnlyList<string> RegionColumns { get; init; } = [];

    public string? ParentColumn { get; init; }

    public string? YearColumn { get; init; }

    /// <summary>Each as <c>COLUMN=VALUE</c>. A row must have one of the values given for each column.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The columns whose categories are added up.</summary>
    public IReadOnlyList<string> Sum { get; init; } = [];

    /// <summary>What every value is multiplied by, in place of any scale that the file names.</summary>
    public double? Scale { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Separator { get; init; }

    /// <summary>Whether a name that comes again is another region: <c>Bogor</c>, then <c>Bogor (2)</c>.</summary>
    public bool NumberRepeats { get; init; }

    /// <summary>Whether <c>0114 Upplands Väsby</c> is the key as it stands, and not only its code.</summary>
    public bool WholeNames { get; init; }

    /// <summary>Whether an empty cell means no cases, and not a missing count.</summary>
    public bool BlankIsZero { get; init; }

    public bool SkipUnreadable { get; init; }

    /// <summary>Whether the office vouches for all the counts, so that none is held.</summary>
    public bool Confirmed { get; init; }

    public string? Source { get; init; }

    public DateTimeOffset? ReportedAt { get; init; }
}
