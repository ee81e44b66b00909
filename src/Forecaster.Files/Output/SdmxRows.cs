using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;

namespace Forecaster.Files.Output;

/// <summary>Forecasts in the columns of SDMX-CSV 2.0, with the cross-domain codes for frequency, sex, age and status.</summary>
internal static class SdmxRows
{
    private const string Dataflow = "FORECASTER:FORECASTS(1.0)";
    private const string Total = "_T";

    private static readonly string[] Columns =
    [
        "STRUCTURE[;]", "STRUCTURE_ID", "ACTION", "FREQ", "REF_AREA", "INDICATOR", "SEX", "AGE", "TIME_PERIOD", "OBS_VALUE", "OBS_STATUS",
        "LOWER_80", "UPPER_80", "LOWER_95", "UPPER_95", "MODEL", "ORIGIN", "REF_AREA_NAME", "WARNINGS[]", "PARENT", "VERSION",
        "PUBLISHED_AT", "SCENARIO",
    ];

    public static Rows Of(IEnumerable<ForecastPublished> forecasts) => new(Columns, forecasts.SelectMany(Values));

    private static IEnumerable<object?[]> Values(ForecastPublished forecast) =>
        from part in (forecast.Groups ?? []).Prepend(new GroupForecast(null, null, forecast.Points))
        from point in part.Points
        select new object?[]
        {
            "dataflow", Dataflow, "I", "A", forecast.Region, forecast.Indicator, SexCode(part.Sex), AgeCode(part.Age),
            point.Year, point.Value, "F", point.Lower80, point.Upper80, point.Lower95, point.Upper95,
            forecast.Model, forecast.Origin, forecast.Name, forecast.Warnings.Kinds(), forecast.Parent,
            forecast.Version > 0 ? forecast.Version : null,
            forecast.Version > 0 ? forecast.PublishedAt : null, forecast.Scenario ?? Scenarios.Main,
        };

    private static string SexCode(Sex? sex) => sex switch { Sex.Female => "F", Sex.Male => "M", _ => Total };

    private static string AgeCode(string? age) => !AgeGroup.TryParse(age, out var group) ? Total
        : group.Last is null ? $"Y_GE{group.First}"
        : group.Last == group.First ? $"Y{group.First}"
        : $"Y{group.First}T{group.Last}";
}
