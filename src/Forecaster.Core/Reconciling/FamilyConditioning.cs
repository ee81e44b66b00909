using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Carries assumptions through a family that already adds up. Going up, a parent follows its children. Going down, children make up
/// whatever was imposed on their parent, and their intervals narrow with its own: top-down conditioning (Zambon and others, 2024),
/// with moments in place of samples.
/// </summary>
internal static class FamilyConditioning
{
    // Up to this gap on the log scale, and to two standard deviations, a child moves by its uncertainty. The rest is shared in proportion,
    // which is exact for Poisson counts, and is what a target for a whole region means. A judgement.
    private const double SmallGap = 0.1;

    // However wide their parent's interval, children never move wholly as one, so each keeps some doubt. A judgement.
    private const double MostCorrelation = 0.8;

    /// <summary>Takes some series through the pass up and the pass down.</summary>
    /// <param name="impose">Sets a series' own years, once it has followed its parts.</param>
    public static void Run(List<SeriesNode> parentsFirst, Action<SeriesNode> impose)
    {
        foreach (var node in Enumerable.Reverse(parentsFirst))
        {
            PassUp(node);
            impose(node);
        }

        parentsFirst.ForEach(node => PassDown(node, node.Parts));
    }

    /// <param name="parent">Its parts have met their own assumptions.</param>
    public static void PassUp(SeriesNode parent)
    {
        if (!parent.Parts.Any(part => part.IsConditional))
        {
            return;
        }

        for (var year = parent.FirstYear; year <= parent.LastSharedYear; year++)
        {
            parent.SetConditional(year, SumOfParts(parent, year));
        }

        var (from, to) = (parent[parent.LastSharedYear].Value, parent.Conditional(parent.LastSharedYear).Value);
        for (var year = parent.LastSharedYear + 1; year <= parent.LastYear; year++)
        {
            parent.SetConditional(year, new(parent[year].Following(from, to)));
        }
    }

    /// <param name="parent">It has had this pass from its own parent, so its values are final.</param>
    public static void PassDown(SeriesNode parent, IReadOnlyList<SeriesNode> parts)
    {
        if (!parent.IsConditional || parts.Count == 0)
        {
            return;
        }

        for (var year = parent.FirstYear; year <= parent.LastSharedYear; year++)
        {
            if (parent.Conditional(year).IsImposed)
            {
                Distribute(parent, parts, year);
            }
        }

        foreach (var part in parts)
        {
            part.AssumedAbove = parent.Assumptions is [] ? parent.AssumedAbove : parent.Assumptions;
        }
    }

    // The parent's standard deviation changes by the same factor as that of the sum of its parts.
    private static ConditionalYear SumOfParts(SeriesNode parent, int year)
    {
        var (own, parts) = (parent[year], parent.Parts.Select(part => part.Conditional(year)).ToList());
        var before = CorrelatedErrors.Of(parent.Parts.Select(part => part[year].Distribution.Deviation), parent.Correlation).DeviationOfSum;
        var after = CorrelatedErrors.Of(parts.Select(part => part.Distribution.Deviation), parent.Correlation).DeviationOfSum;
        var value = parts.Sum(part => part.Value);
        var moved = own.Distribution.Shifted(own.Value, value)
            .Narrowed(before > 0 ? after / before * (1 + own.Value) / (1 + value) : 1, value);
        var whole = Apportionment.Sum(parts.Select(part => part.Forecast.Whole));
        return new(own with { Distribution = moved with { Ceiling = Math.Max(moved.Ceiling, value) }, Value = value, Whole = whole })
        {
            Fixed = FixedPart.Sum(parts.ConvertAll(part => part.Fixed)),
        };
    }

    private static void Distribute(SeriesNode parent, IReadOnlyList<SeriesNode> parts, int year)
    {
        // A part with assumptions of its own moves only if the others cannot make up the total, or its path would have a kink at them.
        var total = parent.Conditional(year);
        var free = parts.Where(part => !part.Conditional(year).Fixed.IsWhole).ToList();
        var movers = free.FindAll(part => part.Assumptions is []);
        movers = movers is not [] && LeftFor(movers) is ( >= 0, >= 0) ? movers : free;
        if (movers is [])
        {
            return;
        }

        var correlation = CorrelatedErrors.Of(parts.Select(part => part[year].Distribution.Deviation), 0)
            .Implying(parent[year].Distribution.Deviation).Correlation;
        var errors = CorrelatedErrors.Of(
            parts.Select(part => part.Conditional(year).Distribution.Deviation), Math.Min(correlation, MostCorrelation));
        Claim[] claims =
        [
            .. movers.Select(part => part.Conditional(year)).Select(one => new Claim(
                Value: one.Value - one.Fixed.Value,
                Weight: errors.CovarianceWithSum(one.Distribution.Deviation),
                Ceiling: one.Distribution.Ceiling - one.Fixed.Value)),
        ];
        var (left, leftWhole) = LeftFor(movers);
        var (values, _) = Allocation.ToTotal(claims, Math.Max(left, 0), Math.Min(SmallGap, 2 * parent[year].Distribution.LogDeviation));
        var wholes = Apportionment.Round(values, Math.Max(leftWhole, 0));
        var moved = movers.Select((part, i) => part.Conditional(year).Fixed.Value + values[i]).ToList();
        var allFixed = parts.Sum(part => part.Conditional(year).Fixed.Value);
        foreach (var (i, part) in movers.Index())
        {
            var before = part.Conditional(year);
            var after =
                before.Imposing(moved[i], IntervalScale(errors, before.Distribution.Deviation, total.IntervalScale), parent.IsCases);
            var room = total.Distribution with { Ceiling = Math.Max(total.Distribution.Ceiling - allFixed + before.Fixed.Value, moved[i]) };
            var whole = before.Fixed.Value + wholes[i];
            part.SetConditional(year, after with
            {
                Forecast = after.Forecast with { Distribution = after.Distribution.Within(room).Including(whole), Whole = whole },
            });

            // A child that goes on past the last shared year keeps the shift that it had there.
            for (var later = year + 1; year == parent.LastSharedYear && later <= part.LastYear; later++)
            {
                var next = part.Conditional(later);
                var value = next.Fixed.Constrain(next.Forecast.Following(before.Value, moved[i]).Value);
                part.SetConditional(later, next.Imposing(value, intervalScale: 1, parent.IsCases));
            }
        }

        // What some parts have to share, once the others and all that is fixed are taken from the total.
        (double Value, long Whole) LeftFor(List<SeriesNode> some)
        {
            var others = parts.Except(some).Select(part => part.Conditional(year).Forecast).ToList();
            var own = some.Sum(part => part.Conditional(year).Fixed.Value);
            return (total.Value - own - others.Sum(one => one.Value), total.Forecast.Whole - own - others.Sum(one => one.Whole));
        }
    }

    /// <summary>
    /// The share of a part's standard deviation that is left. With r its correlation with the sum, r² of its variance is the sum's,
    /// and that shrinks as the sum's does.
    /// </summary>
    private static double IntervalScale(CorrelatedErrors errors, double deviation, double scaleOfSum)
    {
        // What the arithmetic leaves of an only child's doubt.
        const double Negligible = 1e-12;
        var r = deviation > 0 ? errors.CovarianceWithSum(deviation) / (deviation * errors.DeviationOfSum) : 0;
        var variance = 1 - (r * r * (1 - (scaleOfSum * scaleOfSum)));
        return variance > Negligible ? Math.Sqrt(variance) : 0;
    }
}
