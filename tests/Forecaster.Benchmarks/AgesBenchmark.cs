namespace Forecaster.Benchmarks;

/// <summary>
/// <c>run</c> under <c>cohort</c>, on 1,000 districts in ten provinces with 36 groups each: ten years, then one more.
/// Then the same 25 years ahead, as one country that assumes its fertility and its total.
/// </summary>
internal static class AgesBenchmark
{
    private const int Districts = 1000;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        await MeasureAsync(folder, "Ten years of 1,000 districts", Enumerable.Range(2011, 10));
        await MeasureAsync(folder, "The next year", [2021]);

        using var country = new TempFolder();
        var assumed =
            country.Write("assumed.csv", "region,indicator,year,factor\nall,total-fertility-rate,2035,0.9\nall,population,2040,1.03\n");
        await MeasureAsync(country, "25 years ahead", Enumerable.Range(2011, 10), horizon: 25, "--parent", "all");
        await MeasureAsync(country, "The next year, with assumptions", [2021], horizon: 25, "--parent", "all", "--assume", assumed);
    }

    private static async Task MeasureAsync(TempFolder folder, string what, IEnumerable<int> years, int horizon = 5, params string[] options)
    {
        var random = new Random(1);
        var lines =
            from district in Enumerable.Range(0, Districts)
            from year in years
            from sex in (string[])["female", "male"]
            from age in Enumerable.Range(0, 18).Select(i => 5 * i)
            let people = (200 + (3 * district)) * Math.Exp(-Math.Pow(age / 80.0, 6)) * (1 + (0.15 * Math.Sin((year - age) / 4.0)))
            let value = Math.Round(people + (Math.Sqrt(people) * (random.NextDouble() - 0.5)))
            select $"d{district},population,{year},{value},{sex},{age}{(age == 85 ? "+" : $"-{age + 4}")},p{district % 10}";
        await File.WriteAllLinesAsync(folder["counts.csv"], lines.Prepend("region,indicator,year,value,sex,age,parent"));
        string[] args = [folder["counts.csv"], "--model", "cohort", "--horizon", $"{horizon}", "--data", folder["data"], .. options];
        var run = await Command.MeasureAsync(folder["out.csv"], ["run", .. args, "--format", "csv"]);
        Assert.Equal((horizon * 37 * (Districts + (options is [] ? 10 : 11))) + 1, File.ReadLines(folder["out.csv"]).Count());
        Report.Figure(what, run.Seconds, "s");
        Report.Figure("  peak memory", run.PeakMegabytes, "MB");
        Report.Figure("  store", new DirectoryInfo(folder["data"]).GetFiles().Sum(one => one.Length) / 1e6, "MB");
    }
}
