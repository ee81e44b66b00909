using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Reconciling;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Questions;

/// <summary>
/// The forecast of the sum of any regions, from their published forecasts. Its values are the sums of theirs. Its errors are joined up
/// the hierarchy, so that siblings move together as in their parent's forecast, and cousins as their parents do.
/// </summary>
internal sealed class ChosenTotal
{
    private readonly IReadOnlyList<PublishedDistribution> chosen;
    private readonly IReadOnlyDictionary<string, Family> families;
    private readonly Hierarchy<RegionLink> hierarchy;
    private readonly Dictionary<string, PublishedDistribution> byKey;

    /// <param name="chosen">Of one indicator, in regions that do not overlap.</param>
    /// <param name="links">Of those regions and their ancestors.</param>
    /// <param name="families">By key, for the ancestors whose forecasts and children's forecasts could be read.</param>
    public ChosenTotal(
        IReadOnlyList<PublishedDistribution> chosen, IEnumerable<RegionLink> links, IReadOnlyDictionary<string, Family> families)
    {
        (this.chosen, this.families) = (chosen, families);
        byKey = chosen.ToDictionary(one => RegionKey.Of(one.Forecast.Region));

        // A region that does not add up to its parent is cut loose from it, and an ancestor that is then left with nothing is dropped.
        var joined = links.ToDictionary(link => link.Key, link =>
            link.Parent is { } parent && families.GetValueOrDefault(parent)?.Parts.ContainsKey(link.Key) == true ? parent : null);
        hierarchy =
            Hierarchy.Of(byKey.Keys.Order(StringComparer.Ordinal).SelectMany(key => Hierarchy.Lineage(key, joined.GetValueOrDefault))
            .Distinct().Select(key => new RegionLink(key, joined[key])).ToList());
    }

    /// <summary>The keys of the regions whose pieces no common parent joins.</summary>
    public IReadOnlyList<string> Anchors => [.. hierarchy.Roots.Select(root => root.Key)];

    /// <summary>For the years that all the regions cover.</summary>
    /// <param name="correlation">Between the errors of the <see cref="Anchors"/>.</param>
    /// <exception cref="InputException">They have no year in common.</exception>
    public PublishedDistribution Forecast(double correlation)
    {
        var (origin, last) = (chosen.Max(one => one.Forecast.Origin), chosen.Min(one => one.Forecast.Points[^1].Year));
        var years = last > origin
            ? Enumerable.Range(origin + 1, last - origin).Select(year => Year(year, correlation)).ToArray()
            : throw new InputException($"the forecasts have no year in common: one ends in {last}, and another is counted to {origin}");
        EquatableList<Warning> warnings =
        [
            .. chosen.SelectMany(one => one.Forecast.Warnings).CountBy(warning => warning.Kind)
                .Select(kind => new Warning.InRegionsWithin(kind.Key, kind.Value)),
        ];
        var forecast = new ForecastPublished
        {
            EventId = Guid.Empty,
            RunId = Guid.Empty,
            Version = 0,
            Region = string.Join(" + ", chosen.Select(one => one.Forecast.Region)),
            Indicator = chosen[0].Forecast.Indicator,
            Model = SummedParent.Model,
            Origin = origin,
            Inferred = true,
            Points = [.. years.Select((year, i) => year.ToPoint(origin + 1 + i, ages: null))],
            Warnings = warnings.ToMessages(),
        };
        return new(forecast, Array.ConvertAll(years, year => year.Distribution));
    }

    private YearForecast Year(int year, double correlation)
    {
        // Where a piece is all of a published forecast, it keeps that forecast's distribution.
        var pieces = new Dictionary<string, (TotalPiece Error, Distribution? Exact)>();
        foreach (var region in hierarchy.ChildrenFirst())
        {
            pieces[region.Key] = byKey.GetValueOrDefault(region.Key)?.In(year) is { Distribution: var own }
                ? (TotalPiece.Whole(own.Deviation), own)
                : Join(families[region.Key], [.. hierarchy.ChildrenOf(region).Select(child => pieces[child.Key])], year);
        }

        var parts = chosen.Select(one => one.In(year)!.Value).ToList();
        var (value, tops) = (parts.Sum(part => part.Point.Unrounded ?? part.Point.Value), Anchors.Select(key => pieces[key]).ToList());
        var deviation = Math.Sqrt(TotalPiece.VarianceOfSum(tops.ConvertAll(top => top.Error), correlation));
        var distribution = parts is [var only] ? only.Distribution
            : tops is [{ Exact: { } exact }] ? exact
            : deviation > 0 ? DistributionOfSum.Of(parts.Select(part => part.Distribution), value, deviation).WithRoomForOneMore()
            : Distribution.Exactly(value);
        return new YearForecast(distribution, value)
        {
            Whole = Apportionment.Sum(parts.Select(part => part.Point.Value)),
            Population = parts.Aggregate((long?)0, (people, part) => people + part.Point.Population),
        };
    }

    private static (TotalPiece, Distribution?) Join(Family family, List<(TotalPiece Error, Distribution? Exact)> pieces, int year)
    {
        var (errors, children) = (pieces.ConvertAll(piece => piece.Error), family.Parts.Values.Select(part => part.In(year)).ToList());
        if (family.Parent.In(year) is not { Distribution: var parent } || children.Contains(null))
        {
            // The family does not add up in that year, so nothing is known of its correlation.
            return (TotalPiece.Whole(Math.Sqrt(TotalPiece.VarianceOfSum(errors, SiblingCorrelation.Prior))), null);
        }

        return pieces.Count == children.Count && pieces.TrueForAll(piece => piece.Exact is not null)
            ? (TotalPiece.Whole(parent.Deviation), parent)
            : (TotalPiece.Within(errors, children.Select(child => child!.Value.Distribution.Deviation), parent.Deviation), null);
    }

    /// <summary>A parent's forecast, and by key those of its children that add up to it.</summary>
    internal sealed record Family(PublishedDistribution Parent, IReadOnlyDictionary<string, PublishedDistribution> Parts);
}
