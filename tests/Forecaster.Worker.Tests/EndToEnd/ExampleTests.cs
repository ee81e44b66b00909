using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>The producers and subscribers in docs/examples, run as they are.</summary>
public class ExampleTests(RabbitNode node)
{
    [Fact]
    public async Task Python() => await RunAsync(await Pika.PythonAsync(), [Script("producer.py")], [Script("subscriber.py")]);

    [Fact]
    public Task CSharp()
    {
        var program = Path.Combine(AppContext.BaseDirectory, "Examples.dll");
        return RunAsync("dotnet", [program, "produce"], [program, "subscribe"]);
    }

    private static string Script(string name) => Path.Combine(Repository.Root, "docs", "examples", name);

    private async Task RunAsync(string program, string[] produce, string[] subscribe)
    {
        var broker = await node.NewHostAsync();
        var environment = new Dictionary<string, string> { ["AMQP_URL"] = broker };
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = await StartAsync(store, Broker(broker));
        using var subscriber = new ChildProcess(program, subscribe, environment);
        using var producer = new ChildProcess(program, produce, environment);
        Assert.True(await producer.ExitAsync() == 0, producer.Output);
        await client.ReceiptsAsync();
        await Wait.UntilAsync("the subscriber is waiting", () => subscriber.HasExited || subscriber.Output.Contains("Waiting"));

        await service.RunAsync();

        var last = (await client.ReceiveAsync<ForecastPublished>("forecast.published"))[0].Points[^1];
        await Wait.UntilAsync("it has printed the last year", () => subscriber.HasExited || subscriber.Output.Contains("3509 2022"));
        Assert.Contains($"3509 2022 {last.Value}", subscriber.Output);
    }
}
