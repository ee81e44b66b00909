using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>The young and the old, 0-14 and 65+, for each 100 people of 15-64.</summary>
internal sealed record DependencyRatio(int Year, double Value, double Lower80, double Upper80, double Lower95, double Upper95);

/// <summary>
/// Any ages of a forecast that has groups. It needs only what is published, so it serves sums and earlier versions too.
/// A band that cuts a group takes its share of a smooth curve through the groups.
/// </summary>
internal sealed class AgeBands
{
    private const int OpenAge = 100;
    private const int MostBands = 120;

    // What is known only as part of a group may be off by this much of itself, and by the chance of counting.
    private const double CutError = 0.02;

    private static readonly AgeGroup Working = new(15, 64);

    // About the survivors to each age where life expectancy is 80.
    private static readonly double[] Survivors = [.. Enumerable.Range(0, OpenAge + 1).Select(age => Math.Exp(-Math.Pow(age / 88.0, 9)))];

    private readonly IReadOnlyList<ForecastPoint> totals;
    private readonly IReadOnlyList<GroupForecast> groups;
    private readonly (Sex? Sex, int First, int Last)[] cells;
    private readonly Dictionary<(Sex?, int), double[]> singleAges = [];

    /// <param name="groups">By sex and age. They take in everybody once.</param>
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

    /// <summary>Reads a list such as <c>0-14,15-64,65+</c>. An address turns a plus into a space, so <c>65-</c> is open too.</summary>
    /// <exception cref="InputException">It is no such list.</exception>
    public static List<AgeGroup> Parse(string text) => text.Split(',') is { Length: <= MostBands } words
        ? [.. words.Select(word =>
            AgeGroup.TryParse(word.EndsWith('-') ? $"{word[..^1]}+" : word, out var band)
                && band.First <= OpenAge && !(band.Last >= OpenAge)
                ? band
                : throw new InputException(
                    $"the ages {UserText.Quote(word)} must look like 7-12, 18 or 65+, youngest first, and none past {OpenAge}+"))]
        : throw new InputException($"there are more than the limit of {MostBands} bands of ages");

    /// <summary>The forecast with these bands, of both sexes together, in place of its groups.</summary>
    public IReadOnlyList<GroupForecast> Bands(IEnumerable<AgeGroup> bands) => [.. bands.Select(band => Band(band, sex: null))];

    /// <summary>The ages at which a sex's groups start, youngest first.</summary>
    public List<int> Starts(Sex sex) => [.. cells.Where(cell => cell.Sex == sex).Select(cell => cell.First)];

    /// <param name="sex">Null for both.</param>
    public GroupForecast Band(AgeGroup band, Sex? sex)
    {
        var same = Array.IndexOf(cells, (sex, band.First, band.Last ?? OpenAge));
        return same >= 0 ? groups[same] : new(sex, band.ToString(), [.. totals.Select((_, place) => Point(band, sex, place))]);
    }

    /// <summary>Null where nobody is of working age, or nobody else.</summary>
    public DependencyRatio? Dependency(int place)
    {
        var inWork = Shares(Working, null, place);
        var (working, others) = (Sum(inWork, place), totals[place].Value - Sum(inWork, place));
        if (working < 1 || others < 1)
        {
            return null;
        }

        // How the logarithm of the ratio moves with each group.
        var (slopes, ratio) = (Array.ConvertAll(inWork, share => ((1 - share) / others) - (share / working)), 100 * others / working);
        var to80 = Math.Exp(Math.Min(Reach(slopes, place, point => (point.Upper80 - point.Lower80) / 2.0), 10));
        var to95 = Math.Max(Math.Exp(Math.Min(Reach(slopes, place, point => (point.Upper95 - point.Lower95) / 2.0), 10)), to80);
        return new(totals[place].Year, Round(ratio), Round(ratio / to80), Round(ratio * to80), Round(ratio / to95), Round(ratio * to95));

        static double Round(double value) => Math.Round(value, 1);
    }

    private ForecastPoint Point(AgeGroup band, Sex? sex, int place)
    {
        // The difference of two rounded sums, so that bands which meet add up to the total.
        var shares = Shares(band, sex, place);
        var value = Younger((band.Last ?? OpenAge) + 1) - Younger(band.First);
        var cut = shares.Select((share, g) => Math.Min(share, 1 - share) * groups[g].Points[place].Value)
            .Sum(part => (part / 2) + (CutError * CutError * part * part));
        var (below80, above80) = (End(point => point.Lower80, 1.28), End(point => point.Upper80, 1.28));
        var (below95, above95) =
            (Math.Max(End(point => point.Lower95, 1.96), below80), Math.Max(End(point => point.Upper95, 1.96), above80));
        return new(totals[place].Year, value, Math.Max(value - below80, 0), value + above80, Math.Max(value - below95, 0), value + above95);

        long Younger(int age) => age == 0 ? 0 : (long)Math.Round(Sum(Shares(new(0, age - 1), sex, place), place));

        long End(Func<ForecastPoint, long> end, double z) =>
            (long)Math.Round(double.Hypot(Reach(shares, place, point => Math.Abs(end(point) - point.Value)), z * Math.Sqrt(cut)));
    }

    private double Reach(double[] weights, int place, Func<ForecastPoint, double> reach) =>
        Errors.DeviationOf(weights, [.. groups.Select(group => reach(group.Points[place]))], reach(totals[place]));

    private double Sum(double[] shares, int place) => shares.Select((share, g) => share * groups[g].Points[place].Value).Sum();

    /// <summary>How much of each group lies in the band.</summary>
    private double[] Shares(AgeGroup band, Sex? sex, int place) => Array.ConvertAll(cells, cell =>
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

        var people = SingleAges(cell.Sex, place);
        return people[cell.First..(cell.Last + 1)].Sum() is > 0 and var all ? people[first..(last + 1)].Sum() / all : 0;
    });

    private double[] SingleAges(Sex? sex, int place) => singleAges.GetValueOrDefault((sex, place)) ?? (singleAges[(sex, place)] =
        Graduation.Split(
            [.. cells.Zip(groups).Where(g => g.First.Sex == sex).Select(g => (g.First.First, g.First.Last, g.Second.Points[place].Value))],
            Survivors));
}
