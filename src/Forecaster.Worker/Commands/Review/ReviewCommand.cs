using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files.Options;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Commands.Submit;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

/// <summary>A command that works on the store itself, or with <c>--url</c> asks a running service to.</summary>
/// <typeparam name="T">What the route answers with.</typeparam>
internal abstract class ReviewCommand<T> : Command
{
    private readonly DataOption data = new();
    private readonly FormatOption format = new();
    private readonly Option<string> url = new("--url", "--urls")
    {
        Description = $"A running service's address, in place of the store. An API key is read from {ServiceClient.ApiKeyVariable}.",
        HelpName = "URL",
    };

    protected ReviewCommand(string name, string description, Terminal terminal, SettingsSource source)
        : base(name, description)
    {
        Add(data);
        Add(url);
        Add(format);
        SetAction(async (parsed, cancellation) =>
        {
            var settings = source.Load(data.Setting(parsed));
            if (parsed.GetValue(url) is { } address)
            {
                using var client = parsed.GetValue(data) is null
                    ? new ServiceClient(address, settings)
                    : throw new InputException("give either --data or --url, not both");
                return Print(await AskAsync(client, parsed, cancellation), terminal, parsed.GetValue(format));
            }

            using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
            return Print(await WorkAsync(store, parsed, cancellation), terminal, parsed.GetValue(format));
        });
    }

    /// <exception cref="InputException">It is given, and is not a whole number in the range.</exception>
    protected static int? Number(ParseResult parsed, Option<string> option, int least, int most) => parsed.GetValue(option) switch
    {
        null => null,
        var text when int.TryParse(text, out var number) && number >= least && number <= most => number,
        var text => throw TextOptions.Invalid(option, text, $"a whole number from {least} to {most}"),
    };

    protected abstract Task<T> WorkAsync(LocalStore store, ParseResult parsed, CancellationToken cancellation);

    protected abstract Task<T> AskAsync(ServiceClient client, ParseResult parsed, CancellationToken cancellation);

    /// <returns>The exit code.</returns>
    protected abstract int Print(T result, Terminal terminal, RowFormat format);
}
