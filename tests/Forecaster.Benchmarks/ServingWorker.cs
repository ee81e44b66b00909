using System.Net.Http.Json;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;

namespace Forecaster.Benchmarks;

/// <summary><c>forecaster serve</c>, as a real process on SQLite, with no run on its schedule.</summary>
internal sealed class ServingWorker : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(20);

    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };
    private readonly ChildProcess process;

    public ServingWorker(string data, params string[] arguments) => process = new ChildProcess(
        "dotnet", [Command.Program, "serve", "--data", data, "--urls", Url, "--Forecaster:Schedule:Cron=0 0 0 1 1 ? 2099", .. arguments]);

    public string Url { get; } = $"http://127.0.0.1:{ChildProcess.FreePort()}";

    /// <summary>Waits until the worker is ready, which is after it has stored any files.</summary>
    public static async Task<ServingWorker> StartAsync(string data, params string[] arguments)
    {
        var worker = new ServingWorker(data, arguments);
        await Wait.UntilAsync("the worker is ready", worker.IsReadyAsync, Patience);
        return worker;
    }

    /// <returns>How many series it published.</returns>
    public async Task<int> RunAsync()
    {
        using var response = await http.PostAsync($"{Url}/v1/runs", null);
        var report = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
        while (!report.TryGetProperty("completedAt", out _))
        {
            await Task.Delay(100);
            report = await http.GetFromJsonAsync<JsonElement>($"{Url}{response.Headers.Location}");
        }

        return report.GetProperty("published").GetInt32();
    }

    public async Task SubmitAsync(Submission submission)
    {
        using var response = await http.PostAsJsonAsync($"{Url}/v1/submissions", submission, MessageJson.Options);
        response.EnsureSuccessStatusCode();
    }

    public void Dispose()
    {
        process.Dispose();
        http.Dispose();
    }

    private async Task<bool> IsReadyAsync()
    {
        Assert.False(process.HasExited, process.Output);
        try
        {
            using var response = await http.GetAsync($"{Url}/health/ready");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
