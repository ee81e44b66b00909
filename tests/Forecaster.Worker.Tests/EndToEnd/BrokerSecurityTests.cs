using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Service.Forecasting;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using RabbitMQ.Client;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

public sealed class BrokerSecurityTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly int tlsPort = ChildProcess.FreePort();
    private readonly RabbitNode node;

    public BrokerSecurityTests()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256) { CertificateExtensions = { names.Build() } };
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        node = new RabbitNode
        {
            ExtraConfiguration = $"""
                listeners.ssl.1 = 127.0.0.1:{tlsPort}
                ssl_options.certfile = {folder.Write("certificate.pem", certificate.ExportCertificatePem())}
                ssl_options.keyfile = {folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem())}
                """,

            // As in docs/access.md.
            Accounts =
            [
                new("worker", Configure: @"^[Ff]orecaster\.", Write: @"^[Ff]orecaster\.", Read: @"^[Ff]orecaster\."),
                new("office", Configure: "^$", Write: @"^forecaster\.measurements$", Read: "^$"),
                new("subscriber", Configure: "^reports$", Write: "^reports$", Read: @"^(reports|forecaster\.events)$"),
            ],
        };
    }

    [Fact]
    public async Task OverTls_WithTheLeastPrivileges_OnlyATrustedBrokerIsUsed()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only on Linux can one process be told to trust a certificate.");
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var reports = await BrokerClient.ConnectAsync(broker);
        var trusting = new Dictionary<string, string> { ["SSL_CERT_FILE"] = folder["certificate.pem"] };
        string[] At(string host) =>
            [
                .. store.Arguments,
                Broker($"{new UriBuilder(broker) { Scheme = "amqps", Host = host, Port = tlsPort, UserName = "worker" }}"),
            ];

        foreach (var (host, environment) in new[] { ("localhost", null), ("127.0.0.1", trusting) })
        {
            using var doubtful = new ServiceProcess(At(host), environment);
            await Wait.UntilAsync("it has refused the certificate", () => doubtful.Process.Output.Contains("remote certificate"));
            await doubtful.UntilAsync("/health/ready", HttpStatusCode.ServiceUnavailable);
            Assert.Equal(0u, await reports.Channel.ConsumerCountAsync(Topology.MeasurementsQueue));
            Assert.DoesNotContain(RabbitNode.Password, doubtful.Process.Output);
        }

        using var service = new ServiceProcess(At("localhost"), trusting);
        await service.UntilReadyAsync();
        const int Regions = ForecastRuns.RegionsInPart + 1;
        await SendAsOfficeAsync(broker, Samples.Regions(Regions));
        await reports.ReceiptsAsync();
        await using var subscriber = await ConnectAsync(broker, "subscriber");
        var channel = await subscriber.CreateChannelAsync();
        await channel.QueueDeclareAsync("reports", durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync("reports", Topology.EventsExchange, Topology.ForecastPublishedKey("*"));

        Assert.Equal(Regions, (await service.RunAsync()).GetProperty("published").GetInt32());
        await Wait.UntilAsync("the subscriber has them all", async () => await channel.MessageCountAsync("reports") == Regions);
        Assert.DoesNotContain("warn", service.Process.Output);
    }

    public void Dispose()
    {
        node.Dispose();
        folder.Dispose();
    }

    private static Task<IConnection> ConnectAsync(string broker, string user) =>
        new ConnectionFactory { Uri = new UriBuilder(broker) { UserName = user }.Uri }.CreateConnectionAsync();

    private static async Task SendAsOfficeAsync(string broker, Submission submission)
    {
        await using var connection = await ConnectAsync(broker, "office");
        var channel = await connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        await channel.BasicPublishAsync(
            Topology.MeasurementsQueue,
            "",
            JsonSerializer.SerializeToUtf8Bytes(submission, MessageJson.Options));
    }
}
