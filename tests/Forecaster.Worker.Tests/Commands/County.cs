using System.Text.Json;
using Forecaster.Contracts;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>An office that keeps Västerbotten's 15 municipalities in a store, and works on it from the command line.</summary>
internal sealed class County : IDisposable
{
    public const string Name = "Västerbotten", Umea = "2480", People = "population";

    private static readonly string Sample = Repository.Sample("vasterbotten.csv");

    private readonly TempFolder folder = new();
    private int files;

    public static IReadOnlyList<Measurement> Counts { get; } = Samples.Counts(Sample);

    public static int LastYear { get; } = Counts.Max(one => one.Year);

    /// <summary>The standard error of the last command.</summary>
    public string Said { get; private set; } = "";

    /// <summary>The counts that might follow the sample's: each municipality goes on at its last year's growth, and gains one.</summary>
    public static List<Measurement> Year(int ahead) =>
    [
        .. Counts.GroupBy(one => one.Region).Select(own => own.TakeLast(2).ToList()).Select(last => last[1] with
        {
            Year = LastYear + ahead,
            Value = Math.Round(last[1].Value!.Value * Math.Pow(last[1].Value!.Value / last[0].Value!.Value, ahead)) + ahead,
        }),
    ];

    public static double In(string region, int ahead = 0) => Year(ahead).Single(one => one.Region == region).Value!.Value;

    public static async Task<County> OpenAsync(params string[] options)
    {
        var county = new County();
        await county.DoAsync(["run", Sample, .. options]);
        return county;
    }

    public Task SendAsync(IEnumerable<Measurement> counts, params string[] options) =>
        SendAsync(new Submission { Measurements = [.. counts] }, options);

    /// <summary>Stores a submission, and runs the forecasts.</summary>
    public Task SendAsync(Submission submission, params string[] options) => DoAsync(["run", FileOf(submission), .. options]);

    public string FileOf(Submission submission) =>
        folder.Write($"{files++}.json", JsonSerializer.Serialize(submission, Files.Submissions.MessageJson.Options));

    /// <summary>Declares an end, and runs the forecasts.</summary>
    public async Task EndAsync(string region, int year, params string[] successors)
    {
        await DoAsync(["end", region, "--year", $"{year}", .. successors.SelectMany(one => new[] { "--successor", one })]);
        var said = Said;
        await DoAsync("run");
        Said = said;
    }

    /// <summary>The rows of a command that must succeed.</summary>
    public async Task<List<JsonElement>> DoAsync(params string[] args)
    {
        var run = await TryAsync([.. args, "--format", "json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return [.. JsonElement.Parse(run.Output).EnumerateArray()];
    }

    public async Task<CommandRun> TryAsync(params string[] args)
    {
        var run = await CommandRun.Of([.. args, "--data", folder["data"]]);
        Said = run.Error;
        return run;
    }

    /// <summary>By region.</summary>
    public async Task<Dictionary<string, Published>> ForecastsAsync(string indicator = People) =>
        (await DoAsync("export", "--indicator", indicator)).GroupBy(row => row.Text("region"))
            .ToDictionary(rows => rows.Key, rows => new Published(
            [.. rows.Select(row => row.GetProperty("value").GetDouble())], rows.First().Text("warnings"), rows.First()));

    /// <summary>Each as its kind and region.</summary>
    public async Task<List<string>> ConcernsAsync() =>
        (await DoAsync("concerns")).ConvertAll(row => $"{row.Text("kind")} {row.Text("region")}");

    public async Task<string> LastSubmissionAsync() => (await DoAsync("submissions"))[0].Text("submissionId");

    public void Dispose() => folder.Dispose();
}

/// <param name="Row">The first.</param>
internal sealed record Published(double[] Values, string Warnings, JsonElement Row)
{
    public void AssertNear(double next, double share = 0.01) => Assert.Equal(next, Values[0], share * next);
}

internal static class JsonRow
{
    /// <summary>Empty where the row has no such value.</summary>
    public static string Text(this JsonElement row, string column) => row.TryGetProperty(column, out var value) ? value.ToString() : "";
}
