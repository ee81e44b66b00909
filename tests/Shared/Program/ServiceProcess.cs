using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;

namespace Forecaster.Tests;

/// <summary><c>forecaster serve</c>, as a real process.</summary>
internal sealed class ServiceProcess : IDisposable
{
    // Far enough off that no test meets it.
    private const string NoSchedule = "--Forecaster:Schedule:Cron=0 0 0 1 1 ? 2099";

    /// <param name="arguments">They override the test's defaults.</param>
    public ServiceProcess(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null, string? url = null)
    {
        Url = url ?? $"http://127.0.0.1:{ChildProcess.FreePort()}";
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Url) };
        Process = new ChildProcess("dotnet", [Program, "serve", "--urls", Url, NoSchedule, .. arguments], environment);
    }

    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "forecaster.dll");

    public string Url { get; }

    public HttpClient Http { get; }

    public ChildProcess Process { get; }

    public static string Broker(string address) => $"--ConnectionStrings:RabbitMq={address}";

    public static string Cron(string cron) => $"--Forecaster:Schedule:Cron={cron}";

    /// <summary>Starts the service, and waits until it is ready.</summary>
    public static async Task<ServiceProcess> StartAsync(TestStore store, params string[] arguments)
    {
        var service = new ServiceProcess([.. store.Arguments, .. arguments]);
        try
        {
            await service.UntilReadyAsync();
            return service;
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    public Task UntilReadyAsync() => UntilAsync("/health/ready", HttpStatusCode.OK);

    public Task UntilNotReadyAsync(string cause) => UntilAsync("/health/ready", HttpStatusCode.ServiceUnavailable, cause);

    public Task UntilLoggedAsync(string text) =>
        Wait.UntilAsync($"the log has '{text}'", () => Task.FromResult(Process.Output.Contains(text)), seen: () => Process.Output);

    /// <param name="text">What the answer must also say.</param>
    public Task UntilAsync(string path, HttpStatusCode status, string text = "")
    {
        var answer = "";
        return Wait.UntilAsync($"{path} is {status} {text}", IsSoAsync, seen: () => $"The last answer: {answer}\n{Process.Output}");

        async Task<bool> IsSoAsync()
        {
            Assert.False(Process.HasExited, Process.Output);
            try
            {
                using var response = await Http.GetAsync(path);
                answer = await response.Content.ReadAsStringAsync();
                return response.StatusCode == status && answer.Contains(text, StringComparison.Ordinal);
            }
            catch (HttpRequestException exception)
            {
                answer = exception.Message;
                return false;
            }
        }
    }

    public async Task<SubmissionProcessed> SubmitAsync(Submission submission)
    {
        using var response = await Http.PostAsJsonAsync("/v1/submissions", submission, MessageJson.Options);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<SubmissionProcessed>())!;
    }

    /// <summary>Runs the forecasts now, and gives the run's report.</summary>
    public async Task<JsonElement> RunAsync(string query = "")
    {
        using var response = await Http.PostAsync($"/v1/runs{query}", null);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
    }

    public Task<JsonElement> GetAsync(string path) => Http.GetFromJsonAsync<JsonElement>(path);

    public void Dispose()
    {
        Process.Dispose();
        Http.Dispose();
        TestContext.Current.TestOutputHelper?.WriteLine(Process.Output);
    }
}
