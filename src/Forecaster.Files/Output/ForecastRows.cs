using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Diagnostics;

namespace Forecaster.Files.Output;

/// <summary>Forecasts as rows: one for each year of the total, then for each year of each group.</summary>
internal static class ForecastRows
{
    private static readonly string[] Columns =
    [
        "region", "indicator", "model", "origin", "year", "value", "lower80", "upper80", "lower95", "upper95",
        "sex", "age", "inferred", "name", "details", "unreconciled", "withParent", "withChildren", "note", "warnings",
        "alone", "population", "per100k", "per100kLower80", "per100kUpper80", "per100kLower95", "per100kUpper95",
        "unconditional", "births", "deaths", "netMigration",
        "dependencyRatio", "dependencyLower80", "dependencyUpper80", "dependencyLower95", "dependencyUpper95",
        "parent", "version", "publishedAt", "unrounded",
        "totalFertilityRate", "lifeExpectancy", "lifeExpectancyFemale", "lifeExpectancyMale", "medianAge", "meanAge",
        "scenario", "difference", "cumulativeDifference",
    ];

    /// <inheritdoc cref="Rows.Essentials"/>
    public static IReadOnlyList<string[]> Essentials { get; } =
    [
        ["region", "year", "value", "warnings", "sex", "age", "scenario"], ["indicator"], ["difference"],
        ["lower95", "upper95"], ["name"], ["lower80", "upper80"],
        ["model", "origin"], ["per100k"],
    ];

    /// <summary>Stored forecasts have the same columns as fresh ones, whose version and time are empty.</summary>
    /// <param name="bands">Ages to give in place of a forecast's own groups.</param>
    public static Rows Of(IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands = null) =>
        new(Columns, Values(forecasts, bands))
        {
            Essentials = Essentials,
            InTable = ForPerson,
        };

    public static ForecastPublished In(IReadOnlyList<AgeGroup>? bands, ForecastPublished forecast) =>
        bands is null ? forecast : forecast with { Groups = AgeBands.Of(forecast)?.Bands(bands) };

    // To a person the unrounded value says something only of a handful of cases, and the scenario only if it is not the main forecast.
    private static object?[] ForPerson(object?[] row)
    {
        var (unrounded, scenario) = (Array.IndexOf(Columns, "unrounded"), Array.IndexOf(Columns, "scenario"));
        row[unrounded] = row[unrounded] is double few and < 10 ? Math.Round(few, 2) : null;
        row[scenario] = row[scenario] is Scenarios.Main ? null : row[scenario];
        return row;
    }

    // One array serves for all the rows. A new one for each was a quarter of all that a large file allocated.
    private static IEnumerable<object?[]> Values(IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands)
    {
        var row = new object?[Columns.Length];
        return forecasts.SelectMany(forecast => Values(In(bands, forecast), AgeBands.Of(forecast), row));
    }

    private static object?[] Filled(object?[] row, ReadOnlySpan<object?> cells)
    {
        cells.CopyTo(row);
        return row;
    }

    private static IEnumerable<object?[]> Values(ForecastPublished forecast, AgeBands? ages, object?[] row)
    {
        // The details and the note are about the whole forecast, so they stand once, on its first row.
        var (details, note) = (forecast.Details, forecast.Reconciliation?.Note);
        var (withParent, withChildren) = (forecast.Reconciliation?.WithParent?.ToWord(), forecast.Reconciliation?.WithChildren?.ToWord());
        var (origin, warnings) = ((object)forecast.Origin, forecast.Warnings.Kinds());
        (object? Number, object? Time) version = forecast.Version > 0 ? (forecast.Version, forecast.PublishedAt) : (null, null);
        foreach (var part in (forecast.Groups ?? []).Prepend(new GroupForecast(null, null, forecast.Points)))
        {
            // The difference in a stock of people is not summed over the years, since it holds those of all the years before.
            var differences = part is { Sex: null, Age: null } ? forecast.Differences : null;
            long? sum = differences is null || forecast.Indicator == Indicators.Population ? null : 0;
            foreach (var (i, point) in part.Points.Index())
            {
                sum += differences?[i];
                var (rate, ratio) = (point.Per100k, part.Age is null ? ages?.Dependency(point.Year - forecast.Points[0].Year) : null);
                yield return Filled(row,
                [
                    forecast.Region, forecast.Indicator, forecast.Model, origin,
                    point.Year, point.Value, point.Lower80, point.Upper80, point.Lower95, point.Upper95,
                    part.Sex?.ToWord(), part.Age, forecast.Inferred ? true : null, forecast.Name, details,
                    point.Unreconciled, withParent, withChildren, note, warnings,
                    point.Alone, point.Population, rate?.Value, rate?.Lower80, rate?.Upper80, rate?.Lower95, rate?.Upper95,
                    point.Unconditional, point.Change?.Births, point.Change?.Deaths, point.Change?.NetMigration,
                    ratio?.Value, ratio?.Lower80, ratio?.Upper80, ratio?.Lower95, ratio?.Upper95,
                    forecast.Parent, version.Number, version.Time, point.Unrounded,
                    point.Demography?.TotalFertilityRate, point.Demography?.LifeExpectancy, point.Demography?.LifeExpectancyFemale,
                    point.Demography?.LifeExpectancyMale, point.Demography?.MedianAge, point.Demography?.MeanAge,
                    forecast.Scenario ?? Scenarios.Main, differences?[i], sum,
                ]);
                (details, note) = (null, null);
            }
        }
    }
}
