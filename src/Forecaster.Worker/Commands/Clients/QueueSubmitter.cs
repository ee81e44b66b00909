using System.Text.Json;
using System.Threading.Channels;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Service.Messaging;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>Sends to the measurements queue, and picks its own receipts out of those on the events exchange.</summary>
internal sealed class QueueSubmitter(Broker broker) : ISubmitter
{
    private readonly Channel<SubmissionProcessed> receipts = Channel.CreateUnbounded<SubmissionProcessed>();
    private IConnection? connection;
    private IChannel? channel;

    public async Task<SubmissionProcessed> SubmitAsync(Submission submission, CancellationToken cancellation)
    {
        channel ??= await ConnectAsync(cancellation);
        var body = JsonSerializer.SerializeToUtf8Bytes(submission, MessageJson.Options);
        var properties = new BasicProperties { Persistent = true, ContentType = "application/json" };
        try
        {
            // The queue's own exchange, and not the default one, so that an office's account needs the right to write there only.
            await channel.BasicPublishAsync(Topology.MeasurementsQueue, "", mandatory: true, properties, body, cancellation);
        }
        catch (RabbitMQClientException exception)
        {
            throw new IOException($"{broker.Description} did not take the submission. Has the service ever run there? {exception.Message}");
        }

        while (true)
        {
            var receipt = await receipts.Reader.ReadAsync(cancellation);
            if (receipt.SubmissionId == submission.Id && receipt.Source == submission.Source)
            {
                return receipt;
            }
        }
    }

    public void Dispose() => Broker.Close(connection);

    private async Task<IChannel> ConnectAsync(CancellationToken cancellation)
    {
        connection = await broker.ConnectAsync("submit", cancellation);
        var opened = await connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true), cancellation);
        var consumer = new AsyncEventingBasicConsumer(opened);
        consumer.ReceivedAsync += (_, delivery) =>
            receipts.Writer.WriteAsync(JsonSerializer.Deserialize<SubmissionProcessed>(delivery.Body.Span, MessageJson.Options)!).AsTask();
        try
        {
            var queue = await opened.QueueDeclareAsync(cancellationToken: cancellation);
            await opened.QueueBindAsync(queue, Topology.EventsExchange, Topology.SubmissionProcessedKey, cancellationToken: cancellation);
            await opened.BasicConsumeAsync(queue, autoAck: true, consumer, cancellation);
            return opened;
        }
        catch (OperationInterruptedException exception)
        {
            var hint = exception.ShutdownReason?.ReplyCode == Constants.AccessRefused
                ? "The account needs the rights of `submit` in docs/access.md, or else give --url."
                : $"Has the service ever run on {broker.Description}?";
            throw new IOException($"cannot listen for receipts. {hint} {exception.ShutdownReason?.ReplyText}");
        }
    }
}
