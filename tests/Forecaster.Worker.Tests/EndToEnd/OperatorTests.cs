using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Forecaster.Storage.Events;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>What the service tells whoever runs it: exit codes, logs and metrics.</summary>
public class OperatorTests
{
    [Theory]
    [InlineData("http://127.0.0.1:99999")]
    [InlineData("http://127.0.0.1:0/path")]
    [InlineData("https://127.0.0.1:0", "--Kestrel:Certificates:Default:Path=no-such.pfx")]
    public async Task BadAddressOrCertificate_IsBadInput_WithNoStackTrace(string url, params string[] settings)
    {
        var (exitCode, output) = await FailToServeAsync(url, settings);

        Assert.Equal(2, exitCode);
        Assert.Contains("error: cannot listen as --urls and the Kestrel settings say", output);
    }

    [Fact]
    public async Task PortInUse_IsAFailure_WithNoStackTrace()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();

        var (exitCode, output) = await FailToServeAsync($"http://{other.LocalEndpoint}");

        Assert.Equal(1, exitCode);
        Assert.Contains("already in use", output);
    }

    [Fact]
    public async Task JsonLogs_HaveTimesThatParse()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store, "--Logging:Console:FormatterName=json");
        await service.Process.TerminateAsync();

        var lines = service.Process.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        Assert.NotEmpty(lines);
        Assert.All(lines, line => Assert.Equal(TimeSpan.Zero, JsonElement.Parse(line).GetProperty("Timestamp").GetDateTimeOffset().Offset));
    }

    [Fact]
    public async Task RepeatedSubmission_CountsOnceInTheMetrics()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store);

        await service.SubmitAsync(Samples.Jember with { Id = "once" });
        await service.SubmitAsync(Samples.Jember with { Id = "once" });

        var metrics = await service.Http.GetStringAsync("/metrics");
        Assert.Matches("""forecaster_measurements_total\{.*outcome="added"\} 28\b""", metrics);
        Assert.Matches("""forecaster_submissions_total\{.*outcome="repeated"\} 1\b""", metrics);
    }

    [Fact]
    public async Task EventsLeftFromTheInMemoryBus_DoNotStayInTheBacklog()
    {
        await using var store = await TestStore.CreateAsync();
        var left = new EventRow
        {
            Transport = "memory",
            EventId = "left",
            RoutingKey = "key",
            MessageType = "Type",
            CreatedAt = DateTime.UtcNow,
            Body = [1],
        };
        await store.Database.WriteAsync(session => session.AddEventsAsync([left]));
        using var silentBroker = new TcpListener(IPAddress.Loopback, 0);
        silentBroker.Start();

        using var service = new ServiceProcess([.. store.Arguments, Broker($"amqp://{silentBroker.LocalEndpoint}")]);

        await Wait.UntilAsync("the outbox is empty", async () => (await store.QueryAsync<long>("SELECT id FROM outbox")).Count == 0);
    }

    private static async Task<(int ExitCode, string Output)> FailToServeAsync(string url, params string[] settings)
    {
        await using var store = await TestStore.CreateAsync();
        using var process = new ChildProcess("dotnet", [ServiceProcess.Program, "serve", "--urls", url, .. store.Arguments, .. settings]);
        var exitCode = await process.ExitAsync();
        Assert.DoesNotContain("   at ", process.Output);
        return (exitCode, process.Output);
    }
}
