using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models;

namespace Forecaster.Core.Tests.Demography;

/// <summary>These print the figures in docs/age-structure.md.</summary>
public class UnitedNationsTests(ITestOutputHelper output)
{
    private static readonly Model Cohort = ModelCatalog.Parse("cohort").For(Indicators.Population);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LifeExpectancy_EveryCountryPeriodAndSex_WithinThreeTenthsOfAYear(bool infantsJoined)
    {
        var un = new UnitedNations();
        var errors = new List<double>();
        foreach (var country in un.LifeExpectancy)
        {
            foreach (var published in country)
            {
                var rates = un.Mortality[country.Key].Where(rate => (rate.Year, rate.Sex) == (published.Year, published.Sex)).ToList();
                var table = new LifeTable(
                    [.. rates.Select(rate => rate.Age!.Value)], [.. rates.Select(rate => rate.Value)], published.Sex!.Value);
                errors.Add(Math.Abs((infantsJoined ? Joined(table, published.Sex.Value) : table).Expectancy()!.Value - published.Value));
            }
        }

        output.WriteLine($"{errors.Count} tables: mean error {errors.Average():0.000} years, largest {errors.Max():0.000}");
        Assert.Equal(160, errors.Count);
        Assert.InRange(errors.Max(), 0, 0.3);
    }

    [Fact]
    public void Cohort_SingleAgesFromTheGroups_KeepTheLifeExpectancy()
    {
        var un = new UnitedNations();
        foreach (var country in un.LifeExpectancy)
        {
            var details = Cohort.Forecast(Cohort.Advance(null, Inputs(un, country.Key, 1990, 1990))!, 1)[0].Details!;
            var published = country.Single(count => count is { Year: 1990, Sex: Sex.Female }).Value;
            Assert.Equal(published, (double)details["lifeExpectancyFemale"], 0.3);
        }
    }

    [Theory]
    [InlineData(1990, 2005, 2015)]
    [InlineData(1970, 1985, 1995)]
    [InlineData(2000, 2010, 2020)]
    public void Cohort_GivenOnlyTotals_BeatsTheBaseSharesScaledToTheTrueTotal(int baseYear, int origin, int target)
    {
        var un = new UnitedNations();
        var (wins, within80, within95) = (0, new List<bool>(), new List<bool>());
        foreach (var country in un.Population)
        {
            var forecast = Cohort.Forecast(Cohort.Advance(null, Inputs(un, country.Key, baseYear, origin))!, target - origin)[0];
            var (start, truth) = (Table(country, baseYear), Table(country, target));
            var points = forecast.Groups!.Select(group => group.Points[^1]).ToList();
            var error = points.Zip(truth, (point, count) => Math.Abs(point.Value - count)).Sum() / truth.Sum();
            var scaled = start.Zip(truth, (first, count) => Math.Abs((first / start.Sum()) - (count / truth.Sum()))).Sum();

            output.WriteLine(
                $"{country.Key}: cohort {error:P1}, scaled shares {scaled:P1}, total {(forecast.Points[^1].Value / truth.Sum()) - 1:P1}");
            wins += error < scaled ? 1 : 0;
            within80.AddRange(points.Zip(truth, (point, count) => point.Lower80 <= count && count <= point.Upper80));
            within95.AddRange(points.Zip(truth, (point, count) => point.Lower95 <= count && count <= point.Upper95));
        }

        var (cover80, cover95) = (within80.Average(hit => hit ? 1.0 : 0), within95.Average(hit => hit ? 1.0 : 0));
        output.WriteLine(
            $"From {baseYear}: {wins} wins; of {within80.Count} groups, {cover80:P0} in the 80% interval and {cover95:P0} in the 95%");
        Assert.InRange(wins, 6, 8);
        Assert.InRange(cover80, 0.7, 0.93);
        Assert.InRange(cover95, 0.9, 1);
    }

    [Theory]
    [InlineData(1980)]
    [InlineData(1995)]
    [InlineData(2010)]
    public void Cohort_WithNoRates_BeatsHamiltonPerry_WhereFertilityIsHighToo(int origin)
    {
        var plan = new RollingOrigins(10) { Origins = new HashSet<int> { origin } };

        var errors = new UnitedNations().Population
            .Select(country => (country.Key, Scores: Backtest.ScoreRegion(plan, [.. country], [ModelCatalog.Parse("cohort")])))
            .ToDictionary(one => one.Key, one => (Cohort: one.Scores[0].Overall.GroupError, Peer: one.Scores[^1].Overall.GroupError));

        output.WriteLine(string.Join("; ", errors.Select(one => $"{one.Key} from {origin}: {one.Value.Cohort:F1}, {one.Value.Peer:F1}")));
        Assert.InRange(errors.Values.Count(one => one.Cohort < one.Peer), 5, 8);
        Assert.True(errors["Niger"].Cohort < errors["Niger"].Peer);
    }

    private static List<double> Table(IEnumerable<Count> counts, int year) =>
        [.. counts.Where(count => count.Year == year).OrderBy(count => count.Sex).Select(count => count.Value)];

    private static IEnumerable<Count> Inputs(UnitedNations un, string country, int baseYear, int origin) =>
        un.Population[country].Concat(un.Fertility[country]).Concat(un.Mortality[country]).Where(count => count.Year == baseYear).Concat(
            un.Population[country].Where(count => count.Year > baseYear && count.Year <= origin)
                .GroupBy(count => count.Year, (year, groups) => new Count(Indicators.Population, year, groups.Sum(count => count.Value))));

    /// <summary>The table as an office would give it with 0-4 as one group.</summary>
    private static LifeTable Joined(LifeTable table, Sex sex)
    {
        var (young, rest) = (table.Rows.Take(2).ToList(), table.Rows.Skip(2).ToList());
        var rate = (1 - rest[0].Survivors) / young.Sum(row => row.PersonYears);
        return new LifeTable([new(0, 4), .. rest.Select(row => row.Age)], [rate, .. rest.Select(row => row.DeathRate)], sex);
    }
}
