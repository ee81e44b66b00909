using Forecaster.Core.Models.Cohort.Filter;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>
/// One pass of iterative proportional fitting (Deming and Stephan, 1940) over the cells of some districts: it scales them to their regions'
/// targets. Regions must come children first. A cell that one has fitted is left alone by those above it.
/// </summary>
internal sealed class CellFitting
{
    private static readonly int[] InfantCells = [.. Sexes.Select(sex => Cell(sex, 0))];

    private readonly Dictionary<District, bool[]> fitted = [];

    /// <summary>The largest number of people by which a target was missed before it was fitted.</summary>
    public double LargestGap { get; private set; }

    /// <summary>A change in the infants counts as births, unless fertility is assumed. Any other counts as migrants.</summary>
    public void Fit(IReadOnlyList<District> districts, IEnumerable<CellTarget> targets)
    {
        var members = districts.Select(district => (district.Step, IsFitted: FittedCellsOf(district))).ToList();
        var infants = districts.Select(Infants).ToList();
        foreach (var target in targets)
        {
            Fit(members, target);
        }

        foreach (var (district, before) in districts.Zip(infants))
        {
            if (before > 0 && !district.Settled.HasFlag(SettledParts.Fertility))
            {
                district.Step.CountAsBirths(Infants(district) / before);
            }
        }
    }

    private static double Infants(District district) => InfantCells.Sum(cell => district.Step.Next[cell]);

    private bool[] FittedCellsOf(District district) => fitted.GetValueOrDefault(district) ?? (fitted[district] = new bool[People]);

    private void Fit(List<(CohortStep Step, bool[] IsFitted)> members, CellTarget target)
    {
        var (left, free, places) = (target.People, 0.0, 0);
        foreach (var (step, isFitted) in members)
        {
            foreach (var cell in target.Cells)
            {
                (left, free, places) = isFitted[cell] ? (left - step.Next[cell], free, places) : (left, free + step.Next[cell], places + 1);
            }
        }

        left = Math.Max(left, 0);
        LargestGap = places > 0 ? Math.Max(LargestGap, Math.Abs(left - free)) : LargestGap;
        foreach (var (step, isFitted) in members)
        {
            foreach (var cell in target.Cells)
            {
                if (!isFitted[cell])
                {
                    step.SetPeople(cell, free > 0 ? step.Next[cell] * (left / free) : left / places);
                    isFitted[cell] = true;
                }
            }
        }
    }
}
