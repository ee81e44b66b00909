using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Options;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>A command that works on the store itself, or with <c>--url</c> asks a running service to.</summary>
internal abstract class ClientCommand : Command
{
    private readonly DataOption data = new();
    private readonly FormatOption format = new();
    private readonly Terminal terminal;
    private readonly Option<string> url = new("--url", "--urls")
    {
        Description = $"A running service's address, in place of the store. An API key is read from {ServiceConnection.ApiKeyVariable}.",
        HelpName = "URL",
    };

    protected ClientCommand(string name, string description, Terminal terminal, SettingsSource source)
        : base(name, description)
    {
        this.terminal = terminal;
        Add(data);
        Add(url);
        Add(format);
        SetAction(async (parsed, cancellation) =>
        {
            using var client = await ConnectAsync(parsed, source.Load(data.Setting(parsed)), cancellation);
            return await RunAsync(client, parsed, cancellation);
        });
    }

    /// <exception cref="InputException">It is given, and is not a whole number in the range.</exception>
    public static int? Number(ParseResult parsed, Option<string> option, int least, int most) => parsed.GetValue(option) switch
    {
        null => null,
        var text when int.TryParse(text, out var number) && number >= least && number <= most => number,
        var text => throw TextOptions.Invalid(option, text, $"a whole number from {least} to {most}"),
    };

    /// <returns>The exit code.</returns>
    protected abstract Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation);

    protected bool IsForAPerson(ParseResult parsed) => parsed.GetValue(format) == RowFormat.Table;

    /// <param name="note">A line for standard error.</param>
    /// <returns>The exit code.</returns>
    protected int Print(Rows? rows, ParseResult parsed, string? note)
    {
        rows?.Write(terminal.Output, parsed.GetValue(format));
        terminal.Error.Write(note is null ? "" : $"{note}\n");
        return ExitCode.Done;
    }

    /// <returns>The exit code.</returns>
    protected int Print(SubmissionProcessed receipt, ParseResult parsed)
    {
        ReceiptRows.Write([receipt], terminal, parsed.GetValue(format));
        return ReceiptRows.ExitCodeOf([receipt]);
    }

    private async Task<IClient> ConnectAsync(ParseResult parsed, Settings settings, CancellationToken cancellation) =>
        parsed.GetValue(url) is not { } address ? new LocalClient(await LocalStore.OpenAsync(settings, create: false, cancellation))
        : parsed.GetValue(data) is null ? new ServiceClient(address, settings)
        : throw new InputException("give either --data or --url, not both");
}
