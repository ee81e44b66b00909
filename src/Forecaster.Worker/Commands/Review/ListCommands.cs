using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Files.Output;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

/// <summary>The commands that print a list from the record. Each has the route of the same name.</summary>
internal static class ListCommands
{
    private const int DefaultLimit = 1000;

    private delegate Task<IReadOnlyList<T>> Reader<T>(IClient client, string? region, int limit, CancellationToken cancellation);

    public static Command Holds(Terminal terminal, SettingsSource settings) => new ListCommand<HeldCount>(
        "holds", "List the counts that are left out of the forecasts as probable slips.", terminal, settings, byRegion: true)
    {
        Read = (client, region, limit, cancellation) => client.HoldsAsync(region, limit, cancellation),
        ToRows = ReviewRows.Of,
    };

    public static Command Concerns(Terminal terminal, SettingsSource settings) => new ListCommand<Concern>(
        "concerns", "List all that waits for a person: holds, faulty files, flags, doubtful sums and late regions.", terminal, settings,
        byRegion: false)
    {
        Read = (client, _, limit, cancellation) => client.ConcernsAsync(limit, cancellation),
        ToRows = ReviewRows.Of,
    };

    public static Command Confirmations(Terminal terminal, SettingsSource settings) => new ListCommand<Confirmation>(
        "confirmations", "List who confirmed which counts, the newest first.", terminal, settings, byRegion: true)
    {
        Read = (client, region, limit, cancellation) => client.ConfirmationsAsync(region, limit, cancellation),
        ToRows = ReviewRows.Of,
    };

    public static Command Submissions(Terminal terminal, SettingsSource settings) => new ListCommand<ListedSubmission>(
        "submissions", "List what has come in, the newest first. A file is one, however it was split.", terminal, settings, byRegion: false)
    {
        Read = (client, _, limit, cancellation) => client.SubmissionsAsync(limit, cancellation),
        ToRows = ReviewRows.Of,
    };

    private sealed class ListCommand<T> : ClientCommand
    {
        private readonly Option<string> limit = new("--limit") { Description = $"The default is {DefaultLimit}.", HelpName = "N" };
        private readonly Option<string> region = new("--region") { Description = "Only this region's.", HelpName = "NAME" };

        public ListCommand(string name, string description, Terminal terminal, SettingsSource settings, bool byRegion)
            : base(name, description, terminal, settings)
        {
            if (byRegion)
            {
                Add(region);
            }

            Add(limit);
        }

        public required Reader<T> Read { get; init; }

        public required Func<IEnumerable<T>, Rows> ToRows { get; init; }

        protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
        {
            var most = Number(parsed, limit, 1, 1_000_000) ?? DefaultLimit;
            var items = await Read(client, parsed.GetValue(region), most, cancellation);
            var note = items.Count == most ? $"note: these are the first {most}; --limit gives more"
                : items is [] && IsForAPerson(parsed) ? $"There are no {Name}."
                : null;
            return Print(ToRows(items), parsed, note);
        }
    }
}
