using Examples;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

if (args is not [("produce" or "subscribe") and var role] || Environment.GetEnvironmentVariable("AMQP_URL") is not { } address)
{
    await Console.Error.WriteLineAsync("Give produce or subscribe, and the broker's address in AMQP_URL.");
    return 2;
}

await using var services = new ServiceCollection().AddLogging().AddMassTransit(setup =>
{
    setup.DisableUsageTelemetry();
    setup.UsingRabbitMq((_, rabbit) => rabbit.Host(new Uri(address)));
}).BuildServiceProvider();

var bus = services.GetRequiredService<IBusControl>();
await bus.StartAsync();
await (role == "produce" ? Producer.SendAsync(bus) : Subscriber.ListenAsync(bus));
await bus.StopAsync();
return 0;
