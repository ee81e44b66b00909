using System.CommandLine;
using System.Runtime.ExceptionServices;
using Forecaster.Files.Options;
using Forecaster.Service.Upkeep;
using Forecaster.Web.Security;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class ServeCommand : Command
{
    private readonly DataOption data = new();
    private readonly HorizonOption horizon = new();
    private readonly FileArguments files;
    private readonly ModelArguments model;
    private readonly Option<string> urls = new("--urls")
    {
        Description = $"Where HTTP listens. The default is {Access.DefaultUrl}; beyond loopback it needs API keys.",
        HelpName = "URL",
    };

    public ServeCommand(SettingsSource settings)
        : base("serve", "Run the worker: take counts from the queue and HTTP, and publish on schedule. Files are stored at start.")
    {
        Add(data);
        Add(urls);
        Add(horizon);
        model = new ModelArguments(this);
        files = new FileArguments(this, ArgumentArity.ZeroOrMore);
        SetAction((parsed, cancellation) => ServeAsync(
            parsed, settings.Load(data.Setting(parsed), horizon.Setting(parsed), ("urls", parsed.GetValue(urls))), cancellation));
    }

    private async Task ServeAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        await using var app = ServiceHost.Build(settings, model.Assign(parsed, files.Submissions(parsed)).ReadThrough());
        var opener = app.Services.GetRequiredService<StoreOpener>();
        try
        {
            await app.ServeAsync(cancellation);
        }
        catch (OperationCanceledException) when (opener.Failure is not null)
        {
            // The store was refused while the host was still starting.
        }

        if (opener.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }
}
