using Examples;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

var broker = Environment.GetEnvironmentVariable("AMQP_URL") is { } address ? new Uri(address) : null;
if (args is ["mirror", var path] && Environment.GetEnvironmentVariable("FORECASTER_URL") is { } url)
{
    using var service = new HttpClient { BaseAddress = new Uri($"{url.TrimEnd('/')}/") };
    service.DefaultRequestHeaders.Add("X-Api-Key", Environment.GetEnvironmentVariable("FORECASTER_API_KEY"));
    using var mirror = new Mirror(path, service);
    await MirrorWorker.RunAsync(mirror, broker);
}

if (args is not ["produce"] || broker is null)
{
    await Console.Error.WriteLineAsync("Give produce, with the broker in AMQP_URL, or mirror FILE, with the service in FORECASTER_URL.");
    return 2;
}

await using var services = new ServiceCollection().AddLogging().AddMassTransit(setup =>
{
    setup.DisableUsageTelemetry();
    setup.UsingRabbitMq((_, rabbit) => rabbit.Host(broker));
}).BuildServiceProvider();

var bus = services.GetRequiredService<IBusControl>();
await bus.StartAsync();
await Producer.SendAsync(bus);
await bus.StopAsync();
return 0;
