using Forecaster.Core;
using Forecaster.Files.Submissions;
using Forecaster.Service;
using Forecaster.Service.Health;
using Forecaster.Web.Page;
using Forecaster.Web.Requests;
using Forecaster.Web.Routes;
using Forecaster.Web.Security;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Web;

/// <summary>The web server: where it listens, how it reports errors, and its routes.</summary>
internal static class Api
{
    public static void AddHttp(this WebApplicationBuilder builder, IConfiguration configuration, IReadOnlyList<ApiKey> keys)
    {
        var kestrel = configuration.GetSection("Kestrel");
        var given = configuration["urls"]?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var urls = given is [_, ..] ? given : [Access.DefaultUrl];
        var endpoints = kestrel.GetSection("Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? "");
        Access.CheckAddresses(urls.Concat(endpoints), keys);
        builder.WebHost.UseKestrel(server =>
        {
            server.AddServerHeader = false;
            server.Configure(kestrel, reloadOnChange: false);
        });
        builder.WebHost.UseUrls(urls);
        builder.Services.AddSingleton(keys).AddRoutingCore().AddProblemDetails().AddOpenApi(ApiDescription.Configure);
        builder.Services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.DefaultIgnoreCondition = MessageJson.Options.DefaultIgnoreCondition;
            json.SerializerOptions.Encoder = MessageJson.Options.Encoder;
            json.SerializerOptions.NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.Strict;
        });
    }

    public static void UseHttp(this WebApplication app)
    {
        var gate = app.Services.GetRequiredService<StoreGate>();
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            ExceptionHandler = context => Problem(context.Features.Get<IExceptionHandlerFeature>()!.Error, gate).ExecuteAsync(context),
            SuppressDiagnosticsCallback = failure =>
                failure.Exception is InputException or RefusalException or BadHttpRequestException || gate.IsOutage(failure.Exception),
        });
        app.UseStatusCodePages(page => Results.Problem(statusCode: page.HttpContext.Response.StatusCode).ExecuteAsync(page.HttpContext));
        app.UseRouting();
        app.UseMiddleware<Access>();

        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false }).WithMetadata(new Requires(null));
        app.MapHealthChecks("/health/ready", Readiness()).WithMetadata(new Requires(null));
        app.MapPrometheusScrapingEndpoint("/metrics").WithMetadata(new Requires(Role.Read, AllRegions: true));
        app.MapOpenApi().WithMetadata(new Requires(null));
        app.MapMessageDescription();
        app.MapPage();

        var v1 = app.MapGroup("/v1");
        v1.AddEndpointFilter(async (call, next) => await IsOpenAsync(gate) ? await next(call) : Intake.Unavailable());
        v1.AddEndpointFilterFactory(QueryValues.RefuseRepeats);
        v1.MapOverview();
        v1.MapSearch();
        v1.MapComparison();
        v1.MapWhatIf();
        v1.MapDownload();
        v1.MapFiles();
        v1.MapSubmissions();
        v1.MapReview();
        v1.MapRuns();
        v1.MapForecasts();
        v1.MapQuestions();
        v1.MapHistory();
        v1.MapAges();
        v1.MapEditions();
    }

    // A request that comes just after the start waits for the migration.
    private static async Task<bool> IsOpenAsync(StoreGate gate)
    {
        await gate.Opened.WaitAsync(TimeSpan.FromSeconds(10)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return gate.Opened.IsCompleted;
    }

    private static IResult Problem(Exception exception, StoreGate gate) => exception switch
    {
        InputException => Results.Problem(exception.Message, statusCode: StatusCodes.Status400BadRequest),
        RefusalException refusal => Results.Problem(refusal.Message, statusCode: Intake.StatusOf(refusal.Kind)),
        BadHttpRequestException bad => Results.Problem(bad.Message, statusCode: bad.StatusCode),
        _ when gate.IsOutage(exception) => Intake.Unavailable(),
        _ when exception.GetBaseException() is OutOfMemoryException =>
            Results.Problem("The service is short of memory. Try again shortly.", statusCode: StatusCodes.Status503ServiceUnavailable),
        _ => Results.Problem("The service's log has the cause.", statusCode: StatusCodes.Status500InternalServerError),
    };

    // Anyone may ask, so the answer names the parts that are not ready and the kind of cause, and leaves the details to the log.
    private static HealthCheckOptions Readiness() => new()
    {
        ResultStatusCodes = { [HealthStatus.Degraded] = StatusCodes.Status503ServiceUnavailable },
        ResponseWriter = (context, report) =>
        {
            var waiting = report.Entries.Where(entry => entry.Value.Status != HealthStatus.Healthy).ToList();
            var parts = string.Join(", ", waiting.Select(entry => entry.Key));
            var causes = waiting.Select(entry => entry.Value.Description).OfType<string>().Distinct().Select(cause => $" Cause: {cause}.");
            var detail = $"Not ready: {parts}.{string.Concat(causes)}";
            return report.Status == HealthStatus.Healthy
                ? Results.Text(nameof(HealthStatus.Healthy)).ExecuteAsync(context)
                : Results.Problem(detail, statusCode: context.Response.StatusCode).ExecuteAsync(context);
        },
    };
}
