using System.Net;
using Forecaster.Core;
using Forecaster.Service;

namespace Forecaster.Web.Security;

/// <summary>What an endpoint asks of its caller. One that does not say is for admins only.</summary>
/// <param name="Role">Null where anyone may call.</param>
/// <param name="AllRegions">Whether it tells of the whole service, and so is closed to a key that is limited to some regions.</param>
internal sealed record Requires(Role? Role, bool AllRegions = false);

/// <summary>Decides who may call. With no API keys the service listens on loopback only, and trusts this machine's programs.</summary>
internal sealed class Access(RequestDelegate next, IReadOnlyList<ApiKey> keys)
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public static Caller CallerOf(HttpContext context) =>
        context.Features.Get<Caller>() ?? throw new InvalidOperationException("No caller.");

    /// <exception cref="InputException">An address is not valid, or reaches beyond this machine while there is no API key.</exception>
    public static void CheckAddresses(IEnumerable<string> urls, IReadOnlyList<ApiKey> keys)
    {
        foreach (var url in urls)
        {
            BindingAddress address;
            try
            {
                address = BindingAddress.Parse(url);
            }
            catch (FormatException exception)
            {
                throw new InputException($"{UserText.Quote(url)} is not an address such as {DefaultUrl}", exception);
            }

            if (keys.Count == 0 && !IsLoopback(address.Host))
            {
                throw new InputException($"{url} can be reached from other machines, so it needs API keys: set Forecaster:ApiKeys");
            }
        }
    }

    public Task InvokeAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";
        headers.CacheControl = "no-store";
        if ((keys.Count == 0 ? AdmitLocal(context) : AdmitByKey(context)) is not var (status, detail))
        {
            return next(context);
        }

        headers.WWWAuthenticate = status == StatusCodes.Status401Unauthorized ? "Bearer" : default;
        return Results.Problem(detail, statusCode: status).ExecuteAsync(context);
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    // A browser on this machine is a way in for any web page that it shows.
    private static (int Status, string Detail)? AdmitLocal(HttpContext context)
    {
        var request = context.Request;

        // A page whose own name has been pointed at 127.0.0.1 still sends that name.
        if (!IsLoopback(request.Host.Host))
        {
            return (StatusCodes.Status403Forbidden, "Without API keys, the service answers only to localhost or a loopback address.");
        }

        var isForeign = request.Headers["Sec-Fetch-Site"].Any(site => site is not ("same-origin" or "none"))
            || request.Headers.Origin.Any(origin => origin != $"{request.Scheme}://{request.Host}");
        var isFollowedLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Mode"] == "navigate";
        if (isForeign && !isFollowedLink)
        {
            return (StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        }

        context.Features.Set(new Caller(Role.Admin, new Office("no key")));
        return null;
    }

    // A browser never adds the key by itself, so another site cannot borrow it.
    private (int Status, string Detail)? AdmitByKey(HttpContext context)
    {
        var requires = context.GetEndpoint()?.Metadata.GetMetadata<Requires>() ?? new Requires(Role.Admin);
        if (requires.Role is not { } role)
        {
            return null;
        }

        var headers = context.Request.Headers;
        var presented = $"{headers.Authorization}".Split(' ', 2) is [var scheme, var token]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? token : $"{headers["X-Api-Key"]}";
        if (keys.FirstOrDefault(key => key.Matches(presented))?.Caller is not { } caller)
        {
            return (StatusCodes.Status401Unauthorized, "Send a valid API key, as 'Authorization: Bearer KEY'.");
        }

        context.Features.Set(caller);
        return caller.Role < role
                ? (StatusCodes.Status403Forbidden, $"This needs a key with the {role.ToString().ToLowerInvariant()} role.")
            : requires.AllRegions && caller.Regions is not null ? (StatusCodes.Status403Forbidden, "This needs a key for all regions.")
            : null;
    }
}
