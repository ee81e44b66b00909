using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Hands every message to the consumer as an empty submission, whatever its headers say, and leaves the body for it to read.
/// MassTransit's own deserializers would move broken JSON and unknown types to side queues, with no receipt.
/// </summary>
internal sealed class UnreadBodyDeserializer : ISerializerFactory, IMessageDeserializer
{
    private readonly SystemTextJsonRawMessageSerializer json = new(RawSerializerOptions.AnyMessageType);
    private readonly StringMessageBody emptyObject = new("{}");

    public ContentType ContentType => json.ContentType;

    public IMessageSerializer CreateSerializer() => json;

    public IMessageDeserializer CreateDeserializer() => this;

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(receiveContext, Deserialize(receiveContext.Body, EmptyHeaders.Instance, receiveContext.InputAddress));

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        json.Deserialize(emptyObject, EmptyHeaders.Instance, destinationAddress);

    public MessageBody GetMessageBody(string text) => json.GetMessageBody(text);

    public void Probe(ProbeContext context) => json.Probe(context);
}
