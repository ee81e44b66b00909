using System.CommandLine;
using System.Text;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Output;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Submissions;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class KeptCommand : Command
{
    private readonly DataOption data = new() { Recursive = true };
    private readonly FormatOption format = new() { Recursive = true };
    private readonly Argument<long[]> ids = new("ID") { Description = "From the list.", Arity = ArgumentArity.OneOrMore };
    private readonly Terminal terminal;

    public KeptCommand(Terminal terminal, SettingsSource settings)
        : base("kept", "List the messages that were refused in whole or in part, the newest first.")
    {
        this.terminal = terminal;
        Add(data);
        Add(format);
        OnStore(this, ListAsync);
        Add(OnStore(new Command("show", "Print a kept message's body, to mend it and submit it under a new id.") { ids }, ShowAsync));
        Add(OnStore(new Command("resend", "Ingest kept messages again, ranked as of when they first arrived.") { ids }, ResendAsync));
        Add(OnStore(new Command("discard", "Forget kept messages that have been dealt with.") { ids }, DiscardAsync));

        Command OnStore(Command command, Func<ParseResult, LocalStore, Task<int>> act)
        {
            command.SetAction(async (parsed, cancellation) =>
            {
                using var store = await LocalStore.OpenAsync(settings.Load(data.Setting(parsed)), create: false, cancellation);
                return await act(parsed, store);
            });
            return command;
        }
    }

    private static async Task<byte[]> BodyAsync(LocalStore store, KeptMessage message) =>
        await store.Database.ReadAsync(session => session.KeptBodyAsync(message.Id)) ?? [];

    private async Task<int> ListAsync(ParseResult parsed, LocalStore store)
    {
        var messages = await store.Database.ReadAsync(session => session.KeptMessagesAsync(int.MaxValue));
        var rows = messages.Select(m => new object?[] { m.Id, Instant.ToOffset(m.ReceivedAt), m.Source, m.SubmissionId, m.Size, m.Reason });
        new Rows(["id", "receivedAt", "source", "submissionId", "bytes", "reason"], rows).Write(terminal.Output, parsed.GetValue(format));
        return ExitCode.Done;
    }

    private async Task<int> ShowAsync(ParseResult parsed, LocalStore store)
    {
        foreach (var message in await FindAsync(parsed, store))
        {
            // A body is anybody's bytes, and must not steer the operator's terminal.
            var body = Encoding.UTF8.GetString(await BodyAsync(store, message));
            var lines = body.Replace('\t', ' ').Split(["\r\n", "\n"], StringSplitOptions.None);
            await terminal.Output.WriteLineAsync(string.Join('\n', lines.Select(UserText.Printable)));
        }

        return ExitCode.Done;
    }

    private async Task<int> ResendAsync(ParseResult parsed, LocalStore store)
    {
        var receipts = new List<SubmissionProcessed>();
        foreach (var message in await FindAsync(parsed, store))
        {
            var submission = IncomingSubmission.From(await BodyAsync(store, message), TimeProvider.System.GetUtcNow());

            // It ranks as of its first arrival, so it cannot undo a revision made since.
            receipts.Add(await store.IngestAsync(submission with { Resends = message.Id, ArrivedAt = message.ReceivedAt }, default));
        }

        ReceiptRows.Write(receipts, terminal, parsed.GetValue(format));
        await store.SendEventsAsync(default);
        return ReceiptRows.ExitCodeOf(receipts);
    }

    private async Task<int> DiscardAsync(ParseResult parsed, LocalStore store)
    {
        foreach (var message in await FindAsync(parsed, store))
        {
            await store.Database.WriteAsync(session => session.DiscardKeptMessageAsync(message.Id));
        }

        return ExitCode.Done;
    }

    private async Task<List<KeptMessage>> FindAsync(ParseResult parsed, LocalStore store)
    {
        var messages = new List<KeptMessage>();
        foreach (var id in parsed.GetRequiredValue(ids).Distinct())
        {
            var found = await store.Database.ReadAsync(session => session.KeptMessagesAsync(limit: 1, beforeId: id + 1));
            messages.Add(found.Find(message => message.Id == id) ?? throw new InputException($"there is no kept message {id}"));
        }

        return messages;
    }
}
