using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;

namespace Forecaster.Core.Reconciling;

/// <summary>Makes the children's values sum to their parent's, both unrounded and as whole numbers.</summary>
internal static class TopDownPass
{
    // A gap of up to so many standard deviations is one that the forecasts' errors explain. A judgement.
    private const double ExplainedDeviations = 2;

    /// <param name="parent">It has had this pass from its own parent, so its values are final.</param>
    public static void Distribute(SeriesNode parent, IReadOnlyList<SeriesNode> parts)
    {
        for (var year = parent.FirstYear; year <= parent.LastSharedYear && parts.Count > 0; year++)
        {
            Distribute(parent, parts, year);
        }
    }

    private static void Distribute(SeriesNode parent, IReadOnlyList<SeriesNode> parts, int year)
    {
        // Among cases the gap is mostly skew. The total gets its skew from its large and wild parts, and not from what all have in common.
        var errors = CorrelatedErrors.Of(parts.Select(part => part[year].Distribution.Deviation), parent.IsCases ? 0 : parent.Correlation);
        var claims = new Claim[parts.Count];
        for (var i = 0; i < claims.Length; i++)
        {
            ref readonly var own = ref parts[i][year];
            claims[i] = new(own.Value, errors.CovarianceWithSum(own.Distribution.Deviation), own.Distribution.Ceiling);
        }

        var total = parent[year];
        var deviation =
            Math.Max(total.Distribution.LogDeviation, errors.DeviationOfSum / (1 + Math.Max(total.Value, claims.Sum(one => one.Value))));
        var (values, commonFactor) = Allocation.ToTotal(claims, total.Value, ExplainedDeviations * deviation);
        var wholes = Apportionment.Round(values, total.Whole);
        for (var i = 0; i < claims.Length; i++)
        {
            var (part, before) = (parts[i], parts[i][year]);
            var moved = parent.IsCases
                ? MovedCases(before, commonFactor).Within(total.Distribution).Including(wholes[i])
                : before.Distribution.Shifted(before.Value, values[i]);
            part[year] = before with { Distribution = moved, Value = values[i], Whole = wholes[i] };

            // A child that goes on past the last shared year keeps the shift that it had there.
            for (var later = year + 1; year == parent.LastSharedYear && later <= part.LastYear; later++)
            {
                part[later] = part[later].Following(before.Value, values[i]);
            }
        }
    }

    // Skew moves a value, since values must add up. It is no news of the count, whose distribution follows only a move of the whole family.
    private static Distribution MovedCases(in YearForecast own, double commonFactor) => commonFactor == 1
        ? own.Distribution
        : PoissonNoise.Moved(own.Distribution, own.Value, commonFactor * own.Value).WithRoomForOneMore();
}
