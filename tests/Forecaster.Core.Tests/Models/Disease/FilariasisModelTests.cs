using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Filariasis;
using MathNet.Numerics.Distributions;
using static Forecaster.Core.Models.Filariasis.FilariasisModel;
using static Forecaster.Core.Tests.Models.Disease.DiseaseCounts;

namespace Forecaster.Core.Tests.Models.Disease;

/// <summary>The counts are simulated: Poisson draws around the model's own trajectory, scaled to a region.</summary>
public class FilariasisModelTests(ITestOutputHelper output)
{
    // The truth has the thesis's rates. Left unset, the doubt about them would cover any miss of the filter's own.
    private const string TrueRates = "delta=0.2 muH=0.014 ph=0.001";

    [Theory]
    [InlineData(243, 2, 7)]
    [InlineData(143, 2, 3)]
    [InlineData(320, 2, 7)]
    [InlineData(243, 0.05, 0.05)]
    [InlineData(243, 0.05, 18)]
    public void ChronicCasesAlone_IntervalsCoverTheHiddenCarriers(double bites, double carriers, double chronic)
    {
        var (model, random) = (ModelFor(Chronic, TrueRates), new Random(1));
        var covered = new List<bool>();
        foreach (var people in (double[])[2e4, 1e5, 5e5, 1e6, 2e6, 5e6, 1e7, 4e7])
        {
            var truth = Truth(bites, carriers, chronic, people);
            ModelState? state = null;
            for (var t = 0; t < 30; t++)
            {
                state = model.Advance(state, Among(people, new Count(Chronic, FirstYear + t, Poisson.Sample(random, truth[t].Chronic))))!;
                covered.AddRange(
                    from point in model.Forecast(state, horizon: 5).Of(Carriers)
                    let hidden = truth[point.Year - FirstYear].Carriers
                    select point.Lower95 <= hidden && hidden <= point.Upper95);
            }
        }

        var coverage = covered.Average(isCovered => isCovered ? 100.0 : 0);
        output.WriteLine($"b = {bites} from ({carriers}, {chronic}): {coverage:0.0}% of {covered.Count}");
        Assert.InRange(coverage, 90, 100);
    }

    [Theory]
    [InlineData(243, 1.517903)]
    [InlineData(320, 1.998885)]
    public void ChronicCasesAlone_TransmissionAndCompartmentsAreLearnt(double bites, double reproductionNumber)
    {
        var truth = Truth(bites, 2, 7, 4e7);

        var forecasts = Forecasts(Chronic, Drawn(truth, 4e7, years: 15, Chronic), horizon: 1, TrueRates);

        var (details, carriers, mosquitoes) = (forecasts[0].Details!, forecasts.Of(Carriers)[0], forecasts.Of(InfectedMosquitoes)[0]);
        Assert.Equal(reproductionNumber, (double)details["reproductionNumber"], 0.1);
        Assert.Equal(bites, (double)details["b"], 16.0);
        Assert.Equal(Verdict.Persists, details["verdict"]);
        Assert.Equal(1, carriers.Value / truth[15].Carriers, 0.25);
        Assert.InRange(carriers.Upper95, carriers.Value, 2 * carriers.Value);
        Assert.InRange(truth[15].InfectedMosquitoes, mosquitoes.Lower80, mosquitoes.Upper80);
    }

    [Fact]
    public void BothCounted_FewBites_DiesOut()
    {
        var details = Forecasts(Chronic, Drawn(Truth(100, 2, 3, 4e7), 4e7, years: 12, Chronic, Carriers))[0].Details!;

        Assert.Equal(Verdict.DiesOut, details["verdict"]);
        Assert.InRange(0.624652, (double)details["reproductionNumberLower95"], (double)details["reproductionNumberUpper95"]);
    }

    [Fact]
    public void CarriersAlone_ChronicCasesAreInferred()
    {
        var truth = Truth(243, 2, 7, 1e6);

        var chronic = Forecasts(Carriers, Drawn(truth, 1e6, years: 30, Carriers)).Of(Chronic)[0];

        Assert.InRange(truth[30].Chronic, chronic.Lower95, chronic.Upper95);
        Assert.Equal(1, chronic.Value / truth[30].Chronic, 0.4);
    }

    [Fact]
    public void FewYears_NoVerdictHoweverManyCases() =>
        Assert.Equal(Verdict.TooFewCounts, Forecasts(Chronic, Among(1e6, Steady(Chronic, 20_000, 4)))[0].Details!["verdict"]);

    [Theory]
    [InlineData("b=143", 0.8933, Verdict.DiesOut)]
    [InlineData("b=243", 1.518, Verdict.Persists)]
    [InlineData("b=0", 0, Verdict.DiesOut)]
    public void BitesSet_TransmissionIsFixed(string settings, double reproductionNumber, string verdict)
    {
        var forecasts = Forecasts(Chronic, Among(1e6, Yearly(Chronic, 400, 420, 450)), horizon: 100, settings);

        AssertSound(forecasts);
        Assert.Equal(reproductionNumber, forecasts[0].Details!["reproductionNumber"]);
        Assert.Equal(verdict, forecasts[0].Details!["verdict"]);
    }

    [Fact]
    public void Compartments_AddUpToThePeopleAndTheirMosquitoes()
    {
        var first = Forecasts(Chronic, Among(1e6, Steady(Chronic, 600, 8))).ToDictionary(one => one.Indicator, one => one.Points[0].Value);

        Assert.Equal(1e6, first[Susceptible] + first[Carriers] + first[Chronic], 1.0);
        Assert.Equal(1e6 * (45_000 / 12.67) / (235 / 0.014), first[SusceptibleMosquitoes] + first[InfectedMosquitoes], 1000.0);
    }

    [Fact]
    public void NoMosquitoes_Refused() =>
        Assert.StartsWith("Rv must be", Assert.Throws<InputException>(() => ModelFor(Chronic, "Rv=0")).Message);

    private static List<Trajectory.Point> Truth(double bites, double carriers, double chronic, double people)
    {
        var rates = new FilariasisRates(B: bites);
        var scale = people / rates.People;
        var region = rates with { Rh = scale * rates.Rh, Rv = scale * rates.Rv };
        return [.. Trajectory.From(region, new(scale * carriers, scale * chronic, 0), 35)];
    }

    private static Count[] Drawn(List<Trajectory.Point> truth, double people, int years, params string[] indicators)
    {
        var random = new Random(2);
        return Among(people, [.. indicators.SelectMany(one => Yearly(one, [.. truth.Take(years).Select(at => Draw(at, one))]))]);

        double Draw(Trajectory.Point at, string indicator) => Poisson.Sample(random, indicator == Chronic ? at.Chronic : at.Carriers);
    }
}
