using Forecaster.Contracts;
using Forecaster.Files.Cells;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>One cell of a table, read. Like a <see cref="Cells.Row"/>, it is filled again and again: keep a copy, never itself.</summary>
internal sealed record CountCell(Layout Layout)
{
    public Row Row { get; set; } = new();

    public int Column { get; set; }

    public RegionDescription Region { get; set; } = new("");

    public string Indicator { get; set; } = "";

    public Sex? Sex { get; set; }

    public string? Age { get; set; }

    /// <summary>Which of the categories under <c>--sum</c> it is.</summary>
    public string? Part { get; set; }

    public int Year { get; set; }

    public double? Value { get; set; }

    public double? StandardError { get; set; }

    public MeasurementStatus Status { get; set; }

    /// <summary>
    /// The lines right after it that differ only in a later year and another whole number. Most lines of a long file do, and they are
    /// passed on together.
    /// </summary>
    public List<(int Line, int Year, double Value)> Later { get; private set; } = [];

    public bool IsMissing => Value is null && Status != MeasurementStatus.Withdrawn;

    /// <summary>It and then each of its <see cref="Later"/> lines, as a count by itself.</summary>
    public IEnumerable<CountCell> Singly()
    {
        var one = this with { Later = [] };
        yield return one;
        foreach (var (line, year, value) in Later)
        {
            (one.Row.Line, one.Year, one.Value) = (line, year, value);
            yield return one;
        }
    }

    public Measurement ToMeasurement() =>
        new(Region.Region, Indicator, Year, Value) { Sex = Sex, Age = Age, StandardError = StandardError, Status = Status };
}
