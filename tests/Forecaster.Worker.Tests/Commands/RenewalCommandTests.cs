using System.Globalization;
using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>The expected values are the chapter's, NumPy's from its table, or those of Preston, Heuveline and Guillot.</summary>
public class RenewalCommandTests
{
    private static readonly string Example = Repository.Sample("renewal-example.csv");
    private static readonly string Simulated = Repository.Sample("simulated-age-table.csv");

    [Fact]
    public async Task WorkedExample_Matches()
    {
        var report = await CommandRun.JsonOf("renewal", Example, "--female-share", "1967328/4027490");

        Assert.Equal(1.510144, Number(report, "netReproductionRate"), 1e-6);
        Assert.Equal(26.5299, Number(report, "meanAge"), 1e-4);
        Assert.Equal(36.3394, Number(report, "variance"), 1e-4);
        Assert.Equal(
            [0.0157033, 0.0157033, 0.0157033, 0.0155374, 0.0157063],
            Column(report, "methods", "rate").Select(r => Math.Round(r, 7)));
        Assert.Equal(-0.028705, Column(report, "roots", "real")[1], 1e-6);
        Assert.Equal(0.242222, Column(report, "roots", "imaginary")[1], 1e-6);
        Assert.False(report.TryGetProperty("projection", out _));
    }

    [Fact]
    public async Task Reproduce_EveryPublishedFigure_IsWithinItsRounding()
    {
        var rows = (await CommandRun.JsonOf("reproduce", "renewal")).EnumerateArray()
            .Where(row => row.TryGetProperty("published", out _))
            .ToList();

        Assert.Equal(48, rows.Count);
        Assert.All(rows, row => Assert.Equal(
            1,
            Number(row, "computed") / Number(row, "published"),
            $"{row.GetProperty("table")}".Contains("Dutch", StringComparison.Ordinal) ? 0.015 : 5e-4));
    }

    [Theory]
    [InlineData("egypt-1997", 1.527414, 0.01424406)]
    [InlineData("usa-1991", 0.995602, -0.00016648)]
    public async Task Textbook_RatesMatch(string name, double reproduction, double rate)
    {
        var report = await CommandRun.JsonOf("renewal", SharedData.File($"ages/{name}.csv"));

        Assert.Equal(reproduction, Number(report, "netReproductionRate"), 1e-6);
        Assert.Equal(rate, Number(report, "intrinsicRate"), 1e-8);
    }

    [Fact]
    public async Task Textbook_UsaStableSharesMatch()
    {
        var shares = Column(await CommandRun.JsonOf("renewal", SharedData.File("ages/usa-1991.csv")), "stableAgeDistribution", "share");

        Assert.Equal(Answers("usa-1991", 1), shares, (expected, actual) => Math.Abs(expected - actual) < 3e-6);
    }

    [Fact]
    public async Task Textbook_SwedenIsWithinOneWoman()
    {
        var report = await CommandRun.JsonOf("renewal", SharedData.File("ages/sweden-1993.csv"), "--horizon", "10");

        Assert.Equal([0, 5, 10], Column(report, "projection", "year"));
        Assert.Equal([4_397_428, 4_449_570, 4_478_712], Column(report, "projection", "total").Select(total => Math.Round(total)));
        foreach (var step in new[] { 1, 2 })
        {
            var women = report.GetProperty("projectionByAge")[step].EnumerateObject().Skip(1).Select(group => group.Value.GetDouble());
            Assert.Equal(Answers("sweden-1993", step), women, (expected, actual) => Math.Abs(expected - actual) <= 1);
        }
    }

    [Fact]
    public async Task WomenOfEveryAge_BirthsStartFromTheirsAndGrowthEndsAtTheIntrinsicRate()
    {
        var report = await CommandRun.JsonOf("renewal", Simulated, "--female-share", "0.5");
        var births = File.ReadLines(Simulated).Skip(1).Sum(line => Cell(line, 1) * Cell(line, 3)) / 2;

        Assert.Equal(births, Column(report, "births", "direct")[0], 1e-6);
        Assert.InRange(Column(report, "convergence", "largestError")[^1], 0, 1e-6);
        Assert.Equal(Number(report, "intrinsicRate"), Number(report.GetProperty("projection")[20], "growth"), 1e-4);
    }

    [Fact]
    public async Task Formats_GiveTheSameFigures()
    {
        var rate = Number(await CommandRun.JsonOf("renewal", Simulated), "intrinsicRate");

        Assert.Contains(
            FormattableString.Invariant($"\nsummary,,intrinsicRate,{rate}\n"),
            await CommandRun.OutputOf("renewal", Simulated, "--format", "csv"));
        Assert.Contains(FormattableString.Invariant($" {rate:G7}\n"), await CommandRun.OutputOf("renewal", Simulated));
    }

    [Fact]
    public async Task LifeTable_HasTheLifeExpectancyOfRenewal() => Assert.Equal(
        Number(await CommandRun.JsonOf("renewal", Simulated), "lifeExpectancy"),
        Number((await CommandRun.JsonOf("life-table", Simulated))[0], "lifeExpectancy"));

    [Theory]
    [InlineData("--female-share", "48.8")]
    [InlineData("--female-share", "0")]
    [InlineData("--female-share", "1/0")]
    [InlineData("--horizon", "101")]
    [InlineData("--radix", "-1")]
    public async Task Option_OutOfRange_IsRefused(string option, string value) =>
        Assert.Contains($"{option} must be", await CommandRun.RefusalOf("renewal", Example, option, value));

    [Fact]
    public async Task CohortSample_PrintsTheTotalAndEachGroup()
    {
        var rows = await CommandRun.JsonOf("forecast", Repository.Sample("simulated-cohort.csv"), "--model", "cohort", "--horizon", "1");
        var values = rows.EnumerateArray().Select(row => Number(row, "value")).ToList();

        Assert.Equal(1 + 36, values.Count);
        Assert.Equal(values[0], values.Skip(1).Sum());
    }

    [Fact]
    public async Task Cohort_OnlyTotals_SaysWhatIsLacking() => Assert.Contains(
        "cohort needs population by sex and age",
        await CommandRun.RefusalOf("forecast", Repository.Sample("jember.csv"), "--model", "cohort"));

    private static double Number(JsonElement element, string name) => element.GetProperty(name).GetDouble();

    private static List<double> Column(JsonElement report, string table, string column) =>
        [.. report.GetProperty(table).EnumerateArray().Select(row => Number(row, column))];

    private static double Cell(string line, int column) => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture);

    private static List<double> Answers(string name, int column) =>
        [.. File.ReadLines(SharedData.File($"ages/{name}-answers.csv")).Skip(1).Select(line => Cell(line, column))];
}
