using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Models.Cohort.Filter;

namespace Forecaster.Core.Evaluation;

/// <summary>
/// What <c>cohort</c> has to beat. Each five-year group is carried on by the ratio that its place had over the last five or ten years,
/// and children keep their ratio to women. All are scaled to the total of <c>auto</c>, and have its intervals in proportion.
/// </summary>
internal sealed class HamiltonPerry() : Model(Indicators.Population)
{
    private const int Width = 5;
    private const int Groups = 18;

    // Women of 15 to 44 are the mothers of the youngest group.
    private const int FirstMothers = 3;
    private const int MotherGroups = 6;

    // A state has the bank of the total, and then each recent table: its year, the females and the males.
    private const int TableSize = 1 + (2 * Groups);

    public static ModelChoice Choice { get; } =
        new(new ModelKind("hamilton-perry", Version: 1, "", (_, _) => new HamiltonPerry()) { Forecasts = [Indicators.Population] }, []);

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var tables = state.Learnt.Skip(Bank.Size).Chunk(TableSize).ToDictionary(table => (int)table[0], table => table[1..]);
        var step = tables.ContainsKey(state.Year - Width) ? Width : 2 * Width;
        if (!tables.TryGetValue(state.Year, out var now) || !tables.TryGetValue(state.Year - step, out var before))
        {
            throw new InputException("it needs five-year groups by sex up to 85+, in the origin year and five or ten years before");
        }

        List<double[]> steps = [now];
        while ((steps.Count - 1) * step <= horizon)
        {
            steps.Add([.. Next(steps[^1], before, now, step / Width)]);
        }

        var totals = CohortState.TotalModel.Forecast(Bank.FromValues(state.Year, state.Learnt.AsSpan()[..Bank.Size]), horizon)[0];
        var years = totals.Years.Select((total, i) =>
        {
            var (whole, part) = Math.DivRem(i + 1, step);
            return Scaled([.. steps[whole].Zip(steps[whole + 1], (a, b) => a + ((b - a) * part / step))], total);
        });
        var groups = Enumerable.Range(0, 2 * Groups).Select(g => ((Sex)(g / Groups), Age(g % Groups)));
        return [totals with { Ages = new([.. groups], [.. years]) }];
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var (count, year) = (PopulationCount.Of(counts)!, counts.Year);
        var earlier = state is null ? null : Bank.FromValues(state.Year, state.Learnt.AsSpan()[..Bank.Size]);
        var bank = CohortState.TotalModel.Advance(earlier, [count.ToCount(year)])!;
        var kept = (state?.Learnt ?? []).Skip(Bank.Size).Chunk(TableSize).Where(table => table[0] >= year - (2 * Width));
        var table = Enumerable.Range(0, 2 * Groups).Select(g => count.Of((Sex)(g / Groups), Age(g % Groups))).OfType<double>().ToList();
        double[] fresh = table.Count == 2 * Groups ? [year, .. table] : [];
        return new(year, [], [], [.. Bank.ToValues(bank), .. kept.SelectMany(one => one), .. fresh]);
    }

    private static AgeGroup Age(int group) => new(Width * group, group == Groups - 1 ? null : (Width * group) + Width - 1);

    /// <param name="moved">How many groups a cohort moves up in a step.</param>
    private static double[] Next(double[] table, double[] before, double[] now, int moved)
    {
        var next = new double[table.Length];
        foreach (var cell in Enumerable.Range(0, next.Length).OrderBy(cell => cell % Groups < moved))
        {
            var group = cell % Groups;
            next[cell] = group < moved ? Times(Mothers(next), now[cell], Mothers(now)) : Times(From(table), now[cell], From(before));

            double Mothers(double[] all) => all.Skip(FirstMothers + group).Take(MotherGroups).Sum();

            double From(double[] all) => all.Skip(cell - moved).Take(group == Groups - 1 ? moved + 1 : 1).Sum();
        }

        return next;

        static double Times(double people, double after, double from) => from > 0 ? people * after / from : after;
    }

    private static AgeYear Scaled(double[] table, YearForecast total)
    {
        var (scale, deviation) =
            (table.Sum() is > 0 and var sum ? total.Whole / sum : 0, total.Distribution.Below.To80 / AgeForecast.Shape.To80);
        return new(Array.ConvertAll(table, people => (long)Math.Round(scale * people)), Array.ConvertAll(table, _ => (float)deviation));
    }
}
