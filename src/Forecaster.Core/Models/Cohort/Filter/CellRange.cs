using Forecaster.Contracts;
using Forecaster.Core.Counts;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>A published group: one sex and some ages, which are neighbouring cells of the state.</summary>
/// <param name="Last">The oldest age. <see cref="OpenAge"/> for an open group.</param>
internal readonly record struct CellRange(Sex Sex, int First, int Last)
{
    public Range Cells => Cell(Sex, First)..(Cell(Sex, Last) + 1);

    public int LastCell => Cell(Sex, Last);

    public AgeGroup Age => new(First, Last == OpenAge ? null : Last);

    /// <summary>The groups that end at some cells, females first and youngest first.</summary>
    public static List<CellRange> EndingAt(Func<int, bool> isEnd)
    {
        var groups = new List<CellRange>();
        foreach (var sex in Sexes)
        {
            for (int age = 0, first = 0; age < Ages; age++)
            {
                if (isEnd(Cell(sex, age)))
                {
                    groups.Add(new(sex, first, age));
                    first = age + 1;
                }
            }
        }

        return groups;
    }
}
