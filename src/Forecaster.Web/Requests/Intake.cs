using Forecaster.Service;
using Microsoft.AspNetCore.Http.Features;

namespace Forecaster.Web.Requests;

/// <summary>What the routes that take a body have in common.</summary>
internal static class Intake
{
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
