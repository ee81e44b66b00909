using Forecaster.Core.Distributions;
using Forecaster.Core.Models.Cohort.Filter;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>The errors of a region's groups, births and deaths in the year in hand, from those of its districts.</summary>
internal static class GroupDeviations
{
    public static YearErrors Of(ProjectedRegion region, int year)
    {
        var members = region.Members().Select(one => (one.Region, one.District, Errors: one.District.Basis.ErrorsIn(year, one.Known)))
            .ToList();
        var errors = members is [var only] && only.District.Basis.Groups.SequenceEqual(region.Groups)
            ? only.Errors
            : OfSum(region, year, members);

        // A group that is assumed has no interval. Nor has one that is made up of assumed groups.
        var table = region.Ages?.Exact(year) ?? [];
        return table is []
            ? errors
            : errors with { Groups = [.. region.Groups.Zip(errors.Groups, (group, own) => IsExact(group) ? 0 : own)] };

        bool IsExact(CellRange group)
        {
            var cells = Everybody[group.Cells];
            return table.Where(target => target.Cells.All(cell => cell >= cells[0] && cell <= cells[^1]))
                .Sum(target => target.Cells.Length) == cells.Length;
        }
    }

    private static YearErrors OfSum(
        ProjectedRegion region, int year, List<(ProjectedRegion Region, District District, YearErrors Errors)> members)
    {
        // Districts err alike in a group at least as much as in their totals. Trends in fertility and mortality are common to them all,
        // even where their totals move apart.
        var totals = members.Select(one => one.Region.TotalIn(Math.Min(year, one.Region.LastYear)).Distribution.Deviation);
        var implied = CorrelatedErrors.Of(totals, 0).Implying(region.TotalIn(year).Distribution.Deviation).Correlation;
        var correlation = Math.Max(implied, SiblingCorrelation.Prior);

        var byCell = members.ConvertAll(one => (one.District.Step, Deviations: ByCell(one.District, one.Errors)));
        return new(
            Total: region.TotalIn(year).Distribution.LogDeviation,
            [.. region.Groups.Select(group =>
                (float)Sum(byCell.Select(one => (Add(one.Step.Next[group.Cells]), Add(one.Deviations.AsSpan(group.Cells))))))],
            Sum(members.Select(one => (one.District.Step.Births, (1 + one.District.Step.Births) * one.Errors.Births))),
            Sum(members.Select(one => (one.District.Step.Deaths, (1 + one.District.Step.Deaths) * one.Errors.Deaths))));

        double Sum(IEnumerable<(double Mean, double Deviation)> parts) =>
            CorrelatedErrors.Of(parts.Select(part => part.Deviation), correlation).DeviationOfSum / (1 + parts.Sum(part => part.Mean));
    }

    /// <summary>Each group's standard deviation in people, shared among its cells, so that it can be added up to other groups.</summary>
    private static double[] ByCell(District district, YearErrors errors)
    {
        var deviations = new double[People];
        foreach (var (group, error) in district.Basis.Groups.Zip(errors.Groups))
        {
            foreach (var cell in Everybody.AsSpan(group.Cells))
            {
                deviations[cell] = error * (district.Step.Next[cell] + (1.0 / (group.Last - group.First + 1)));
            }
        }

        return deviations;
    }

    private static double Add(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }
}
