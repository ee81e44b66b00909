namespace Forecaster.Benchmarks;

/// <summary>The installed tool's <c>forecast</c>, from file to CSV, beside statsforecast's <c>AutoETS</c> and with families.</summary>
internal static class FileBenchmark
{
    private const int Series = 100_000;
    private const int Years = 30;
    private const int Rounds = 5;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        var sample = Panel.Write(folder["sample.csv"], Panel.Counts(5000, Years));
        var plain = Panel.Write(folder["plain.csv"], Panel.Counts(Series, Years));
        var families = Panel.Write(folder["families.csv"], Panel.Counts(Series, Years), Panel.Hundred);
        var caseSample = Panel.Write(folder["case-sample.csv"], Panel.Cases(5000, Years));
        var cases = Panel.Write(folder["cases.csv"], Panel.Cases(Series, Years), Panel.Hundred);
        var tool = await InstallAsync(folder);

        // By turns, so that a slow spell of the machine falls on all of them.
        var rounds = new List<(double Peer, double Plain, double Families, double CasesPeer, double Cases)>();
        while (rounds.Count < Rounds)
        {
            rounds.Add((
                Series * await Command.PeerSecondsAsync("autoets.py", sample),
                await ForecastAsync(plain, Series),
                await ForecastAsync(families, Series + (Series / 100)),
                Series * await Command.PeerSecondsAsync("autoets.py", caseSample),
                await ForecastAsync(cases, Series + (Series / 100))));
        }

        Report.Figure("Forecaster, 100,000 series of 30 years", rounds.Select(round => round.Plain), "s");
        Report.Figure("AutoETS with intervals, a series", rounds.Select(round => round.Peer / Series * 1e6), "µs");
        Report.Figure("Forecaster's speed", rounds.Select(round => round.Peer / round.Plain), "times AutoETS's");
        Report.Figure("In families of 100", rounds.Select(round => round.Families), "s");
        Report.Figure("Families take", rounds.Select(round => round.Families / round.Plain), "times as long");
        Report.Figure("Small counts of cases, in families of 100", rounds.Select(round => round.Cases), "s");
        Report.Figure("AutoETS on those, a series", rounds.Select(round => round.CasesPeer / Series * 1e6), "µs");
        Report.Figure("Forecaster's speed on cases", rounds.Select(round => round.CasesPeer / round.Cases), "times AutoETS's");

        async Task<double> ForecastAsync(string file, int forecasts)
        {
            var run = await Command.OfAsync(tool, folder["out.csv"], ["forecast", file, "--format", "csv"]);
            Assert.Equal((5 * forecasts) + 1, File.ReadLines(folder["out.csv"]).Count());
            return run.Seconds;
        }
    }

    private static async Task<string> InstallAsync(TempFolder folder)
    {
        var (project, packages) = (Path.Combine(Repository.Root, "src", "Forecaster.Worker"), folder["packages"]);
        await Command.OfAsync("dotnet", folder["log"], ["pack", project, "--output", packages, "-p:RunAnalyzers=false"]);
        await Command.OfAsync(
            "dotnet", folder["log"], ["tool", "install", "Forecaster", "--tool-path", folder["tool"], "--source", packages]);
        return Directory.GetFiles(folder["tool"], "forecaster*").Single();
    }
}
