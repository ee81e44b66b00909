using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>The total dependency ratio: the people aged 0-14 and 65+, for each 100 aged 15-64.</summary>
internal sealed record DependencyRatio(int Year, double Value, double Lower80, double Upper80, double Lower95, double Upper95);

/// <summary>
/// Regroups a forecast by sex and age into any bands of ages. It needs only the published groups, so it also works for sums and for earlier
/// versions. A band that splits a group takes its share from a graduation of the groups into single ages.
/// </summary>
internal sealed class AgeBands
{
    private const int OpenAge = 100;
    private const int MaxBands = 120;

    // The relative standard deviation of a part that is split from a group, by judgement. Counting noise is added to it.
    private const double SplitError = 0.02;

    private static readonly AgeGroup Working = new(15, 64);

    // An approximate survival curve for a life expectancy of 80. It is the shape that the graduation starts from.
    private static readonly double[] Survivors = [.. Enumerable.Range(0, OpenAge + 1).Select(age => Math.Exp(-Math.Pow(age / 88.0, 9)))];

    private readonly IReadOnlyList<ForecastPoint> totals;
    private readonly IReadOnlyList<GroupForecast> groups;
    private readonly (Sex? Sex, int First, int Last)[] cells;
    private readonly Dictionary<(Sex?, int), double[]> singleAges = [];

    /// <param name="groups">The forecasts by sex and age. Together they cover everybody exactly once.</param>
    public AgeBands(IReadOnlyList<ForecastPoint> totals, IReadOnlyList<GroupForecast> groups)
    {
        (this.totals, this.groups) = (totals, groups);
        cells =
            [.. groups.Select(group => (group.Sex, Age: Parse(group.Age!)[0])).Select(g => (g.Sex, g.Age.First, g.Age.Last ?? OpenAge))];
    }

    public static IReadOnlyList<AgeGroup> Usual { get; } = [new(0, Working.First - 1), Working, new(Working.Last!.Value + 1, null)];

    private GroupErrors Errors => field ??= new(cells);

    /// <summary>Null where the forecast has no ages.</summary>
    public static AgeBands? Of(ForecastPublished forecast) => forecast.Groups is [_, ..] groups ? new(forecast.Points, groups) : null;

    /// <summary>Parses a list such as <c>0-14,15-64,65+</c>. A URL turns a plus into a space, so <c>65-</c> is an open band too.</summary>
    /// <exception cref="InputException">It is no such list.</exception>
    public static List<AgeGroup> Parse(string text) => text.Split(',') is { Length: <= MaxBands } words
        ? [.. words.Select(word =>
            AgeGroup.TryParse(word.EndsWith('-') ? $"{word[..^1]}+" : word, out var band)
                && band.First <= OpenAge && !(band.Last >= OpenAge)
                ? band
                : throw new InputException(
                    $"the ages {UserText.Quote(word)} must look like 7-12, 18 or 65+, youngest first, and none past {OpenAge}+"))]
        : throw new InputException($"there are more than the limit of {MaxBands} bands of ages");

    /// <summary>The forecast with these bands, of both sexes together, in place of its groups.</summary>
    public IReadOnlyList<GroupForecast> Bands(IEnumerable<AgeGroup> bands) => [.. bands.Select(band => Band(band, sex: null))];

    /// <summary>The ages at which a sex's groups start, youngest first.</summary>
    public List<int> Starts(Sex sex) => [.. cells.Where(cell => cell.Sex == sex).Select(cell => cell.First)];

    /// <summary>The forecast for one band of ages.</summary>
    /// <param name="sex">Null for both sexes together.</param>
    public GroupForecast Band(AgeGroup band, Sex? sex)
    {
        var same = Array.IndexOf(cells, (sex, band.First, band.Last ?? OpenAge));
        return same >= 0 ? groups[same] : new(sex, band.ToString(), [.. totals.Select((_, index) => Point(band, sex, index))]);
    }

    /// <summary>The dependency ratio in one year, with intervals by the delta method on its logarithm.</summary>
    /// <param name="index">The index of the year among the forecast's points.</param>
    /// <returns>Null if nobody is of working age, or everybody is.</returns>
    public DependencyRatio? Dependency(int index)
    {
        var inWork = Shares(Working, null, index);
        var (working, others) = (Sum(inWork, index), totals[index].Value - Sum(inWork, index));
        if (working < 1 || others < 1)
        {
            return null;
        }

        // The gradient holds the derivative of the ratio's logarithm by each group's size.
        var (gradient, ratio) = (Array.ConvertAll(inWork, share => ((1 - share) / others) - (share / working)), 100 * others / working);
        var to80 = Math.Exp(Math.Min(HalfWidth(gradient, index, point => (point.Upper80 - point.Lower80) / 2.0), 10));
        var to95 = Math.Max(Math.Exp(Math.Min(HalfWidth(gradient, index, point => (point.Upper95 - point.Lower95) / 2.0), 10)), to80);
        return new(totals[index].Year, Round(ratio), Round(ratio / to80), Round(ratio * to80), Round(ratio / to95), Round(ratio * to95));

        static double Round(double value) => Math.Round(value, 1);
    }

    private ForecastPoint Point(AgeGroup band, Sex? sex, int index)
    {
        // The value is the difference of two rounded cumulative sums, so that adjacent bands add up exactly to the total.
        var shares = Shares(band, sex, index);
        var value = Younger((band.Last ?? OpenAge) + 1) - Younger(band.First);
        var splitVariance = shares.Select((share, g) => Math.Min(share, 1 - share) * groups[g].Points[index].Value)
            .Sum(part => (part / 2) + (SplitError * SplitError * part * part));
        var (below80, above80) = (End(point => point.Lower80, 1.28), End(point => point.Upper80, 1.28));
        var (below95, above95) =
            (Math.Max(End(point => point.Lower95, 1.96), below80), Math.Max(End(point => point.Upper95, 1.96), above80));
        return new(totals[index].Year, value, Math.Max(value - below80, 0), value + above80, Math.Max(value - below95, 0), value + above95);

        long Younger(int age) => age == 0 ? 0 : (long)Math.Round(Sum(Shares(new(0, age - 1), sex, index), index));

        long End(Func<ForecastPoint, long> end, double z) =>
            (long)Math.Round(double.Hypot(
                HalfWidth(shares, index, point => Math.Abs(end(point) - point.Value)), z * Math.Sqrt(splitVariance)));
    }

    /// <summary>The half-width of the interval of a weighted sum of the groups, from the half-widths of the groups and the total.</summary>
    private double HalfWidth(double[] weights, int index, Func<ForecastPoint, double> halfWidth) =>
        Errors.DeviationOf(weights, [.. groups.Select(group => halfWidth(group.Points[index]))], halfWidth(totals[index]));

    private double Sum(double[] shares, int index) => shares.Select((share, g) => share * groups[g].Points[index].Value).Sum();

    /// <summary>The share of each group that lies in the band.</summary>
    private double[] Shares(AgeGroup band, Sex? sex, int index) => Array.ConvertAll(cells, cell =>
    {
        var (first, last) = (Math.Max(cell.First, band.First), Math.Min(cell.Last, band.Last ?? OpenAge));
        if ((sex ?? cell.Sex) != cell.Sex || first > last)
        {
            return 0;
        }

        if ((first, last) == (cell.First, cell.Last))
        {
            return 1;
        }

        var people = SingleAges(cell.Sex, index);
        return people[cell.First..(cell.Last + 1)].Sum() is > 0 and var all ? people[first..(last + 1)].Sum() / all : 0;
    });

    private double[] SingleAges(Sex? sex, int index) => singleAges.GetValueOrDefault((sex, index)) ?? (singleAges[(sex, index)] =
        Graduation.Split(
            [.. cells.Zip(groups).Where(g => g.First.Sex == sex).Select(g => (g.First.First, g.First.Last, g.Second.Points[index].Value))],
            Survivors));
}
