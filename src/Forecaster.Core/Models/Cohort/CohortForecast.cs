using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Models.Cohort.Filter;
using Forecaster.Core.Models.Cohort.Projection;

namespace Forecaster.Core.Models.Cohort;

/// <summary>The forecast that <c>cohort</c> gives for a region by itself.</summary>
internal static class CohortForecast
{
    /// <summary>The detail that says where the tables of a rate came from.</summary>
    public static string SourceOf(string rate) => rate == FertilitySchedule.Indicator ? "fertilityRates" : "mortalityRates";

    public static IndicatorForecast Of(CohortBasis basis)
    {
        var estimated = Totals(basis, basis.Totals, KnownRates.None);
        var forecast = estimated;
        var region = new ProjectedRegion(basis.Origin + 1, estimated.LastYear, year => forecast[year], basis, children: []);
        var projection = new JointProjection([region]);
        projection.Calibrate();
        if (projection.TakeParameters())
        {
            var totals = projection.RunFreely().Of(region.Districts[0]).Select(year => year.Total);
            forecast = Totals(basis, [.. totals], basis.Settings.Known) with { WithoutParameters = estimated };
        }

        return forecast with { Ages = projection.Publish()[region], Details = Details(basis) };
    }

    /// <summary>
    /// The half-widths on the log scale are a weighted mean of the two models', narrowed by any known rates.
    /// The weight of <c>auto</c> is raised to the fourth power, since its intervals are very wide while it has few counts.
    /// </summary>
    private static IndicatorForecast Totals(CohortBasis basis, IReadOnlyList<double> totals, KnownRates known)
    {
        var (w, t, c) = (Math.Pow(basis.AutoWeight, 4), AgeForecast.Shape, AutoConstants.People);
        var years = totals.Select((total, i) =>
        {
            var year = basis.Origin + 1 + i;
            var (all, auto) = (basis.ErrorsIn(year, KnownRates.None).Total, basis.Auto[i].Deviation);
            var left = basis.ErrorsIn(year, known).Total / Math.Max(all, double.Epsilon) * c.NarrowingAt(i + 1, basis.LastTotal);
            var widths =
                new IntervalShape((w * c.Width80 * auto) + ((1 - w) * t.To80 * all), (w * c.Width95 * auto) + ((1 - w) * t.To95 * all));
            return widths.OnLogScale(location: 0, scale: left) with { Median = total };
        });
        return new(Indicators.Population, basis.Origin + 1, [.. years]);
    }

    private static Dictionary<string, object> Details(CohortBasis basis)
    {
        var step = basis.FirstStep(basis.Settings);
        var rates = new PooledRates([step]);
        return new()
        {
            ["totalFertilityRate"] = Math.Round(rates.TotalFertility, 3),
            ["lifeExpectancyFemale"] = Math.Round(rates.LifeExpectancy(Sex.Female), 2),
            ["lifeExpectancyMale"] = Math.Round(rates.LifeExpectancy(Sex.Male), 2),
            ["netMigrationRate"] = Math.Round(step.NetMigrationRate, 5) + 0.0,
            [SourceOf(FertilitySchedule.Indicator)] = basis.Memory.GivenFertility is null ? "built-in" : "own",
            [SourceOf(MortalitySchedule.Indicator)] = basis.Memory.GivenMortality is null ? "built-in" : "own",
        };
    }
}
