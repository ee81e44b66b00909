using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Commands.Submit;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

/// <summary>The commands that print a list from the record. Each has the route of the same name.</summary>
internal static class ListCommands
{
    private const int MostListed = 1000;

    /// <param name="includes">Which regions, by key, to list.</param>
    private delegate Task<List<T>> Reader<T>(Session session, Func<string, bool> includes, int limit);

    public static Command Holds(Terminal terminal, SettingsSource settings) => new ListCommand<HeldCount>(
        "holds", "List the counts that are left out of the forecasts as probable slips.", terminal, settings, byRegion: true)
    {
        Read = async (session, includes, limit) => (await session.HeldCountsAsync(includes, limit)).Items,
        ToRows = ReviewRows.Of,
    };

    public static Command Confirmations(Terminal terminal, SettingsSource settings) => new ListCommand<Confirmation>(
        "confirmations", "List who confirmed which counts, the newest first.", terminal, settings, byRegion: true)
    {
        Read = async (session, includes, limit) => (await session.ConfirmationsAsync(includes, limit)).Items,
        ToRows = ReviewRows.Of,
    };

    public static Command Submissions(Terminal terminal, SettingsSource settings) => new ListCommand<ListedSubmission>(
        "submissions", "List what has come in, the newest first. A file is one, however it was split.", terminal, settings, byRegion: false)
    {
        Read = async (session, _, limit) => (await session.RecentSubmissionsAsync(limit)).Items,
        ToRows = ReviewRows.Of,
    };

    private sealed record Listing<T>(IReadOnlyList<T> Items, string? Next = null);

    private sealed class ListCommand<T> : ReviewCommand<Listing<T>>
    {
        private readonly Option<string> limit = new("--limit") { Description = $"The default is {MostListed}.", HelpName = "N" };
        private readonly Option<string> region = new("--region") { Description = "Only this region's.", HelpName = "NAME" };
        private int most;

        public ListCommand(string name, string description, Terminal terminal, SettingsSource settings, bool byRegion)
            : base(name, description, terminal, settings) => (byRegion ? new List<Option> { region, limit } : [limit]).ForEach(Add);

        public required Reader<T> Read { get; init; }

        public required Func<IEnumerable<T>, Rows> ToRows { get; init; }

        protected override async Task<Listing<T>> WorkAsync(LocalStore store, ParseResult parsed, CancellationToken cancellation)
        {
            var key = parsed.GetValue(region) is { } name ? RegionKey.Parse(name) : null;
            most = Number(parsed, limit, 1, 1_000_000) ?? MostListed;
            return new(await store.Database.ReadAsync(session => Read(session, one => one == (key ?? one), most), cancellation));
        }

        protected override async Task<Listing<T>> AskAsync(ServiceClient client, ParseResult parsed, CancellationToken cancellation)
        {
            most = Number(parsed, limit, 1, 1_000_000) ?? MostListed;
            var only = parsed.GetValue(region) is { } name ? $"&region={Uri.EscapeDataString(name)}" : "";
            var items = new List<T>();
            for (var path = $"/v1/{Name}?limit={Math.Min(most, MostListed)}{only}"; path is not null && items.Count < most;)
            {
                var page = await client.AskAsync<Listing<T>>(path, null, cancellation);
                items.AddRange(page.Items);
                path = page.Next;
            }

            return new([.. items.Take(most)]);
        }

        protected override int Print(Listing<T> result, Terminal terminal, RowFormat format) => ToRows(result.Items)
            .Print(terminal, format, result.Items.Count == most ? $"note: these are the first {most}; --limit gives more" : null);
    }
}
