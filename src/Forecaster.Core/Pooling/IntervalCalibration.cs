using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pooling;

/// <summary>
/// Widens or narrows the intervals of a family's people, by how large its errors one year ahead have been for their standard deviations.
/// The medians stay as they are. The constants are judgements.
/// </summary>
internal static class IntervalCalibration
{
    // In standard deviations. A larger error counts as this.
    private const double LargestError = 6;

    // The mean absolute error, in standard deviations, of a family whose intervals hold.
    private const double UsualError = 0.88;

    // The share of the record that is kept from one year to the next.
    private const double Forgetting = 0.95;

    // The record is of a few years, in which one census may have moved all districts at once. So its factor is raised to this power.
    private const double Credibility = 0.7;

    // With this many series, a year's evidence has half its weight.
    private const double HalfWeightSize = 5;

    private static readonly AutoModel Model = new(Indicators.Population, AutoConstants.People);

    /// <returns>The years of each sibling's forecast.</returns>
    public static IEnumerable<YearForecast[]> Apply(IReadOnlyList<SeriesForecast> siblings)
    {
        var factors = FactorsByYear(siblings);
        return siblings.Select(sibling =>
        {
            var factor = factors[sibling.History[^1].Year];
            return Array.ConvertAll(sibling.Forecast.Years, year => year with { Distribution = Scaled(year.Distribution, factor) });
        });

        // The lower side is taken for both, since the upper may already have been stretched to make room for one more.
        static Distribution Scaled(Distribution own, double factor) =>
            (own with { Below = own.Below.Times(factor), Above = own.Below.Times(factor) }).WithRoomForOneMore();
    }

    /// <summary>What multiplies the standard deviations of the forecasts that are made in each year.</summary>
    private static Dictionary<int, double> FactorsByYear(IReadOnlyList<SeriesForecast> siblings)
    {
        var first = siblings.Min(sibling => sibling.History[0].Year);
        var byYear = new (double Sum, int Errors, bool IsCounted)[siblings.Max(sibling => sibling.History[^1].Year) - first + 1];
        foreach (var history in siblings.Select(sibling => sibling.History))
        {
            var errors = Model.OneStepErrors(history);
            for (var i = 0; i < errors.Length; i++)
            {
                ref var year = ref byYear[history[i].Year - first];
                year = float.IsNaN(errors[i])
                    ? year with { IsCounted = true }
                    : (year.Sum + Math.Min(Math.Abs(errors[i]), LargestError), year.Errors + 1, true);
            }
        }

        // The record starts from one year of usual errors.
        var (factors, total, weight) = (new Dictionary<int, double>(), 0.0, 0.0);
        foreach (var (i, (sum, errors, _)) in byYear.Index().Where(year => year.Item.IsCounted))
        {
            total = (Forgetting * total) + (sum / UsualError / (errors + HalfWeightSize));
            weight = (Forgetting * weight) + (errors / (errors + HalfWeightSize));
            factors[first + i] = Math.Pow((total + 1) / (weight + 1), Credibility);
        }

        return factors;
    }
}
