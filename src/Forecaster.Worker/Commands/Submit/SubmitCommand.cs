using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Options;
using Forecaster.Web.Security;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Submit;

internal sealed class SubmitCommand : Command
{
    private const int DefaultSeconds = 120;

    private readonly FormatOption format = new();
    private readonly PreviewOption preview = new();
    private readonly AssumeOption assume = new();
    private readonly Terminal terminal;
    private readonly FileArguments files;
    private readonly ModelArguments model;
    private readonly Option<string> url = new("--url", "--urls")
    {
        Description = $"The service's address. The default is RabbitMQ if ConnectionStrings:RabbitMq is set, or else {Access.DefaultUrl}. "
            + $"An API key is read from {ServiceConnection.ApiKeyVariable}.",
        HelpName = "URL",
    };

    private readonly Option<string> timeout = new("--timeout")
    {
        Description = $"How long to wait for each receipt. The default is {DefaultSeconds}.",
        HelpName = "SECONDS",
    };

    public SubmitCommand(Terminal terminal, SettingsSource settings)
        : base("submit", "Send files to a running service, over RabbitMQ or HTTP, and print the receipts.")
    {
        this.terminal = terminal;
        Add(url);
        Add(timeout);
        model = new ModelArguments(this);
        Add(assume);
        Add(format);
        Add(preview);
        files = new FileArguments(this, ArgumentArity.ZeroOrMore);
        SetAction((parsed, cancellation) => SubmitAsync(parsed, settings.Load(), cancellation));
    }

    // A preview goes by HTTP, since every subscriber would take a receipt from the queue for a real one.
    private static ISubmitter Connect(string? url, Settings settings, bool isPreview) =>
        url is null && !isPreview && settings.Broker is { } broker
            ? new QueueSubmitter(broker)
            : new ServiceClient(url ?? Access.DefaultUrl, settings) { IsPreview = isPreview };

    private async Task<int> SubmitAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        var seconds = parsed.GetValue(timeout) switch
        {
            null => DefaultSeconds,
            var text when int.TryParse(text, out var given) && given is >= 1 and <= 86_400 => given,
            var text => throw TextOptions.Invalid(timeout, text, "from 1 to 86400"),
        };
        if (!files.AreGiven(parsed) && parsed.GetValue(assume) is null)
        {
            throw new InputException("submit needs a FILE, or --assume");
        }

        var submissions = assume.After(parsed, model.Assign(parsed, files.Submissions(parsed))).ReadThrough();
        terminal.WriteNotes(files.ParentNotes(hasParent: null));
        using var submitter = Connect(parsed.GetValue(url), settings, parsed.GetValue(preview));
        var receipts = new List<SubmissionProcessed>();
        try
        {
            foreach (var submission in submissions)
            {
                // An id makes a redelivery harmless, and is how the receipt is told from others.
                var named = submission with { Id = submission.Id ?? $"submit-{Guid.CreateVersion7()}" };
                using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                patience.CancelAfter(TimeSpan.FromSeconds(seconds));
                receipts.Add(await submitter.SubmitAsync(named, patience.Token));
            }
        }
        catch (OperationCanceledException)
        {
            throw new TimeoutException(
                $"no receipt came within {seconds} s. The submission may yet be taken, and it is safe to send it again.");
        }
        finally
        {
            // After a failure too, so that the user knows what did go through.
            ReceiptRows.Write(receipts, terminal, parsed.GetValue(format));
        }

        await terminal.Error.WriteAsync(parsed.GetValue(preview) ? $"{PreviewOption.Note}\n" : "");
        return ReceiptRows.ExitCodeOf(receipts);
    }
}
