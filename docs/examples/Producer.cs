using Forecaster.Contracts;
using MassTransit;

namespace Examples;

internal static class Producer
{
    /// <summary>Sends Jember's latest counts. With a source and an id, it is safe to send them again after any doubt.</summary>
    public static async Task SendAsync(IBus bus)
    {
        // "queue:" would declare a classic queue, and clash with the service's quorum queue.
        var queue = await bus.GetSendEndpoint(new Uri($"exchange:{Topology.MeasurementsQueue}"));
        await queue.Send(new Submission
        {
            Source = "BPS",
            Id = "jember-2017",
            Measurements = [new("3509", "population", 2016, 2_419_000), new("3509", "population", 2017, 2_430_185)],
        });
    }
}
