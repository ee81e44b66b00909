using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

internal static class ReadRoutes
{
    /// <summary>Describes a route that any key may read.</summary>
    public static RouteHandlerBuilder Reads<T>(this RouteHandlerBuilder route, string summary) => route
        .WithMetadata(new Requires(Role.Read))
        .WithSummary(summary)
        .Produces<T>()
        .ProducesProblem(StatusCodes.Status400BadRequest);
}
