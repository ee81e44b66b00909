using System.Text.Json;
using System.Text.Json.Serialization;
using Forecaster.Core;
using Forecaster.Files.Submissions;
using Forecaster.Service;
using Microsoft.AspNetCore.Http.Features;

namespace Forecaster.Web.Requests;

/// <summary>What the routes that take a body have in common.</summary>
internal static class Intake
{
    private static readonly JsonSerializerOptions Strict =
        new(MessageJson.Options) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };

    public static IResult Unavailable() =>
        Results.Problem("The database is not available. Try again shortly.", statusCode: StatusCodes.Status503ServiceUnavailable);

    public static int StatusOf(RefusalKind refusal) => refusal switch
    {
        RefusalKind.Forbidden => StatusCodes.Status403Forbidden,
        RefusalKind.Unknown => StatusCodes.Status404NotFound,
        RefusalKind.Conflict => StatusCodes.Status409Conflict,
        RefusalKind.TooLarge => StatusCodes.Status413PayloadTooLarge,
        RefusalKind.Fault => StatusCodes.Status500InternalServerError,
        _ => StatusCodes.Status400BadRequest,
    };

    /// <summary>Whatever the content type. An unknown field is refused, or a misspelt year would confirm every year.</summary>
    public static async Task<T> JsonAsync<T>(HttpContext context)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Strict, context.RequestAborted)
                ?? throw new JsonException();
        }
        catch (JsonException exception)
        {
            var fields = string.Join(", ", Strict.GetTypeInfo(typeof(T)).Properties.Select(field => field.Name));
            throw new InputException($"the body must be a JSON object with {fields}: see {UserText.Quote(exception.Path ?? "$")}");
        }
    }

    /// <returns>False where the body is past the limit.</returns>
    public static async Task<bool> TryCopyBodyAsync(HttpContext context, Stream copy, long limit)
    {
        // The limit is kept here. The server's own would cut the connection before the sender could read the refusal.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var buffer = new byte[16 * 1024];
        while (Fits() && await context.Request.Body.ReadAsync(buffer, context.RequestAborted) is > 0 and var length)
        {
            await copy.WriteAsync(buffer.AsMemory(0, length), context.RequestAborted);
        }

        return Fits();

        bool Fits() => Math.Max(context.Request.ContentLength ?? 0, copy.Position) <= limit;
    }
}
