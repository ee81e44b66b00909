using Forecaster.Contracts;
using Forecaster.Storage.Forecasts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>The producers and mirrors in docs/examples, run as they are.</summary>
public class ExampleTests(RabbitNode node)
{
    [Fact]
    public async Task Python() =>
        await RunAsync(await Pika.PythonAsync(), [ExampleMirror.Script("producer.py")], await ExampleMirror.PythonAsync());

    [Fact]
    public Task CSharp() => RunAsync("dotnet", [ExampleMirror.CSharpProgram, "produce"], ExampleMirror.CSharp());

    private static async Task PublishAsync(ServiceProcess service, Submission submission)
    {
        await service.SubmitAsync(submission);
        await service.RunAsync();
    }

    /// <summary>The mirror follows a new forecast, a renaming, a retraction, and a restore after which versions are used again.</summary>
    private async Task RunAsync(string program, string[] produce, ExampleMirror example)
    {
        using var mirror = example;
        var broker = await node.NewHostAsync();
        await using TestStore store = await TestStore.CreateAsync(), backup = await TestStore.CreateAsync(migrate: false);
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = await StartAsync(store, Broker(broker));
        using var producer = new ChildProcess(program, produce, new Dictionary<string, string> { ["AMQP_URL"] = broker });
        Assert.True(await producer.ExitAsync() == 0, producer.Output);
        await client.ReceiptsAsync();
        await PublishAsync(service, Samples.Regions(3));

        mirror.Start(service.Url, broker);
        await mirror.UntilEqualToAsync(store);
        await CommandRun.OutputOf(["backup", backup.Folder, .. store.Arguments]);
        await PublishAsync(service,
            Samples.Population("3509", 2018, 2_440_000) with { Regions = [new("1") { Name = "One" }, new("2") { EndedIn = 2020 }] });
        await mirror.UntilEqualToAsync(store);
        await service.Process.TerminateAsync();

        using var restored = new ServiceProcess([.. backup.Arguments, Broker(broker)], url: service.Url);
        await restored.UntilReadyAsync();
        await PublishAsync(restored, new Submission
        {
            Measurements =
            [new("3509", "population", 2018, 2_450_000), new("0", "population", 2021, 1), new("4", "population", 2020, 4)]
        });

        await mirror.UntilEqualToAsync(backup);
        Assert.Equal(5, backup.Database.Forecasts(new()).Count());
    }
}
