using System.Net;
using System.Text.Json;
using Forecaster.Core;
using Forecaster.Files.Submissions;
using Forecaster.Web.Security;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>JSON to and from a running service over HTTP, with the API key. Its problem details become exceptions.</summary>
internal sealed class ServiceConnection : IDisposable
{
    /// <summary>There is no option for the key, since other users of a machine can see a command's arguments.</summary>
    public const string ApiKeyVariable = "FORECASTER_API_KEY";

    private readonly Uri service;
    private readonly HttpClient client;

    /// <exception cref="InputException">The address is not one.</exception>
    public ServiceConnection(string url, Settings settings)
    {
        service = Uri.TryCreate(url, UriKind.Absolute, out var parsed) && parsed is { Scheme: "http" or "https", UserInfo: "" }
            ? parsed
            : throw new InputException($"--url must look like {Access.DefaultUrl}; for RabbitMQ set ConnectionStrings:RabbitMq instead");
        client = new(new SocketsHttpHandler { UseProxy = !service.IsLoopback, AllowAutoRedirect = false })
        {
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = settings.Configuration[ApiKeyVariable] is [_, ..] key ? new("Bearer", key) : null },
        };
    }

    /// <exception cref="InputException">The service refuses the request or the key.</exception>
    public Task<T> GetAsync<T>(string path, CancellationToken cancellation) => RequestAsync<T>(path, body: null, cancellation);

    /// <exception cref="InputException">The service refuses the request or the key.</exception>
    public Task<T> PostAsync<T>(string path, object body, CancellationToken cancellation) => RequestAsync<T>(path, body, cancellation);

    /// <exception cref="InputException">The service refuses the request or the key.</exception>
    public async Task<byte[]> DownloadAsync(string path, CancellationToken cancellation)
    {
        using var response = await SendAsync(path, body: null, cancellation);
        return response.IsSuccessStatusCode
            ? await response.Content.ReadAsByteArrayAsync(cancellation)
            : await ReadAsync<byte[]>(response, cancellation);
    }

    public void Dispose() => client.Dispose();

    private async Task<T> RequestAsync<T>(string path, object? body, CancellationToken cancellation)
    {
        using var response = await SendAsync(path, body, cancellation);
        return await ReadAsync<T>(response, cancellation);
    }

    private async Task<T> ReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
    {
        var reply = response.Content.Headers.ContentType?.MediaType is "application/json" or "application/problem+json"
            ? await response.Content.ReadFromJsonAsync<JsonElement>(cancellation)
            : throw new IOException($"{service} answered {(int)response.StatusCode}, and does not look like a Forecaster service");

        // A submission's refusal is also its receipt.
        if (response.IsSuccessStatusCode || reply.TryGetProperty("submissionId", out _))
        {
            return reply.Deserialize<T>(MessageJson.Options)!;
        }

        var hasDetail = reply.TryGetProperty("detail", out var detail);
        var problem = UserText.Printable($"{service} answered {(int)response.StatusCode}: {(hasDetail ? detail : "no detail")}");
        throw response.StatusCode switch
        {
            HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
                new InputException($"{problem} The key is read from {ApiKeyVariable}."),
            < HttpStatusCode.InternalServerError when hasDetail => new InputException(problem),
            _ => new IOException(problem),
        };
    }

    private async Task<HttpResponseMessage> SendAsync(string path, object? body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(
            body is null ? HttpMethod.Get : HttpMethod.Post, service.AbsoluteUri.TrimEnd('/') + path);
        request.Content = body is null ? null : new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(body, MessageJson.Options));
        request.Content?.Headers.ContentType = new("application/json");
        try
        {
            return await client.SendAsync(request, cancellation);
        }
        catch (HttpRequestException exception)
        {
            throw new IOException(
                $"cannot reach {service}: {exception.Message}. Is `forecaster serve` running? Give its address with --url.");
        }
    }
}
