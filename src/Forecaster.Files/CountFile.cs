using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using nietras.SeparatedValues;

namespace Forecaster.Files;

/// <summary>A tidy CSV file of counts.</summary>
internal sealed class CountFile(string path, ReadOptions options)
{
    public string Path { get; } = path;

    /// <summary>
    /// The file as valid submissions, each within the limits of one message. It is read afresh each time,
    /// so a caller that stores can first make sure that all of it is readable.
    /// </summary>
    /// <exception cref="InputException">The file is refused. The message names the place and the cause.</exception>
    public IEnumerable<Submission> Submissions()
    {
        using var reader = File.Exists(Path)
            ? Sep.Reader(o => o with { Unescape = true, ColNameComparer = StringComparer.OrdinalIgnoreCase }).FromFile(Path)
            : throw new InputException($"{Path}: there is no such file");
        var measurements = new List<Measurement>();
        var regions = new Dictionary<string, RegionDescription>();
        while (reader.MoveNext())
        {
            measurements.Add(Read(reader.Current, regions));
            if (measurements.Count == Limits.SubmissionEntries)
            {
                yield return new Submission { Measurements = measurements, Regions = [.. regions.Values] };
                (measurements, regions) = ([], []);
            }
        }

        if (measurements.Count > 0)
        {
            yield return new Submission { Measurements = measurements, Regions = [.. regions.Values] };
        }
    }

    private static string? Text(SepReader.Row row, string column) =>
        row.TryGet(column, out var cell) && cell.Span.Trim() is { IsEmpty: false } text ? CsvText.Unguard(text.ToString()) : null;

    private static double? Number(SepReader.Row row, string column) => Text(row, column) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
        var text => throw new InputException($"{column} {UserText.Quote(text)} is not a number"),
    };

    private Measurement Read(SepReader.Row row, Dictionary<string, RegionDescription> regions)
    {
        try
        {
            var region = Text(row, "region") ?? options.Region ?? "";
            var year = Number(row, "year") is { } number && double.IsInteger(number) ? (int)number : throw new InputException("no year");
            var measurement = new Measurement(region, Text(row, "indicator") ?? options.Indicator ?? "", year, Number(row, "value"))
            {
                Sex = Text(row, "sex") is { } sex ? Words.ToSex(sex) : null,
                Age = Text(row, "age"),
                StandardError = Number(row, "standardError"),
                Status = Text(row, "status") is { } status ? Words.ToStatus(status) : MeasurementStatus.Final,
            };
            if ((Text(row, "name"), Text(row, "parent")) is var (name, parent) && (name ?? parent) is not null)
            {
                regions[region] = new RegionDescription(region) { Name = name, Parent = parent };
            }

            return MeasurementRules.Fault(measurement, options.LastYear) is { } fault ? throw new InputException(fault) : measurement;
        }
        catch (InputException exception)
        {
            throw new InputException($"{Path}, line {row.LineNumberFrom}: {exception.Message}", exception);
        }
    }
}
