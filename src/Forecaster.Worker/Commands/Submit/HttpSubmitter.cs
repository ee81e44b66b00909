using System.Net;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Submissions;

namespace Forecaster.Worker.Commands.Submit;

internal sealed class HttpSubmitter(Uri service, string? apiKey) : ISubmitter
{
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = !service.IsLoopback, AllowAutoRedirect = false })
    {
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { Authorization = string.IsNullOrEmpty(apiKey) ? null : new("Bearer", apiKey) },
    };

    public async Task<SubmissionProcessed> SubmitAsync(Submission submission, CancellationToken cancellation)
    {
        using var body = new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(submission, MessageJson.Options));
        body.Headers.ContentType = new("application/json");
        using var response = await PostAsync(body, cancellation);
        var reply = response.Content.Headers.ContentType?.MediaType is "application/json" or "application/problem+json"
            ? await response.Content.ReadFromJsonAsync<JsonElement>(cancellation)
            : throw new IOException($"{service} answered {(int)response.StatusCode}, and does not look like a Forecaster service");
        if (reply.TryGetProperty("submissionId", out _))
        {
            return reply.Deserialize<SubmissionProcessed>(MessageJson.Options)!;
        }

        var problem =
            $"{service} answered {(int)response.StatusCode}: {(reply.TryGetProperty("detail", out var detail) ? detail : "no detail")}";
        throw response.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
            ? new InputException($"{UserText.Printable(problem)} The key is read from {SubmitCommand.ApiKeyVariable}.")
            : new IOException(UserText.Printable(problem));
    }

    public void Dispose() => client.Dispose();

    private async Task<HttpResponseMessage> PostAsync(HttpContent body, CancellationToken cancellation)
    {
        try
        {
            return await client.PostAsync(new Uri($"{service.AbsoluteUri.TrimEnd('/')}/v1/submissions"), body, cancellation);
        }
        catch (HttpRequestException exception)
        {
            throw new IOException(
                $"cannot reach {service}: {exception.Message}. Is `forecaster serve` running? Give its address with --url.");
        }
    }
}
