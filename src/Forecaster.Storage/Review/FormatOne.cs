using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Submissions;

namespace Forecaster.Storage.Review;

/// <summary>What format 1 left of some regions. It kept no entries: only the counts that changed something, and the last details.</summary>
internal sealed class FormatOne
{
    private const string DetailsSql = "SELECT d.* FROM @region_key_rows k JOIN format_1_details d ON d.region_key = k.region_key";

    // As a join, SQLite would start from the submissions, and go through all the superseded counts for each region.
    private const string Standing = """
        c ON c.region_key = k.region_key
        WHERE EXISTS (SELECT 1 FROM submissions s WHERE s.submission_key = c.submission_key AND s.store_format = 1 AND s.undone_at IS NULL)
        """;

    private const string CountsSql = $"SELECT c.* FROM @region_key_rows k JOIN counts {Standing}";
    private const string RivalsSql = $"SELECT c.* FROM @region_key_rows k JOIN superseded_counts {Standing}";

    private const string RegionKeysSql = """
        SELECT region_key FROM counts WHERE submission_key = @SubmissionKey
        UNION SELECT region_key FROM superseded_counts WHERE submission_key = @SubmissionKey
        """;

    private const string LaterRepeatsSql =
        "SELECT COUNT(*) FROM submissions WHERE store_format = 1 AND unchanged > 0 AND received_at > @ReceivedAt";

    private readonly ILookup<string, DetailsRow> details;
    private readonly ILookup<string, CountReport> counts;

    private FormatOne(List<DetailsRow> details, IEnumerable<CountRow> counts) => (this.details, this.counts) = (
        details.ToLookup(row => row.RegionKey),
        counts.OrderBy(row => row.FirstReportedAt ?? row.ReportedAt).ToLookup(row => row.RegionKey, row => row.ToReported()));

    public static async Task<FormatOne> ReadAsync(Session session, List<RegionKeyRow> keys) => new(
        await session.QueryForAsync<RegionKeyRow, DetailsRow>(DetailsSql, keys),
        (await session.QueryForAsync<RegionKeyRow, CountRow>(CountsSql, keys))
        .Concat(await session.QueryForAsync<RegionKeyRow, CountRow>(RivalsSql, keys)));

    /// <summary>The regions of a submission of format 1, or why the record does not show all that it did.</summary>
    public static async Task<(List<string> Keys, string? Doubt)> RegionsOfAsync(Session session, SubmissionRow submission)
    {
        var keys = await session.QueryAsync<string>(RegionKeysSql, new { submission.SubmissionKey });
        var described = await session.QueryForAsync<RegionKeyRow, DetailsRow>(DetailsSql, keys.Select(key => new RegionKeyRow(key)));
        var doubt = keys is [] || described is not [] ? "which names, parents and models came with it"
            : submission.Unchanged > 0 ? "which stored counts it repeated"
            : await session.FirstAsync<long>(LaterRepeatsSql, new { submission.ReceivedAt }) > 0 ? "whether a later one repeated its counts"
            : null;
        return (keys, doubt);
    }

    /// <summary>Writes it into a blank record, but for the submissions that are undone.</summary>
    public void Restore(RegionRecord record)
    {
        foreach (var row in details[record.Key])
        {
            record.Details = record.Details with { Name = row.Name, NameSource = row.NameSource, Parent = row.Parent };
            if (row is { Indicator: { } indicator, Model: { } model, AssignedAt: { } assignedAt })
            {
                record.Assign(indicator, UnavailableModel.OrParse(model, row.Parameters ?? ""), assignedAt);
            }
        }

        // Any later repeat or confirmation is among the entries.
        foreach (var (count, report, _) in counts[record.Key])
        {
            record.Record(count, report with { At = report.FirstAt, Trust = Trust.Usual }, renews: true);
        }
    }

    private sealed record DetailsRow
    {
        public required string RegionKey { get; init; }
        public string? Name { get; init; }
        public string? NameSource { get; init; }
        public string? Parent { get; init; }
        public string? Indicator { get; init; }
        public string? Model { get; init; }
        public string? Parameters { get; init; }
        public DateTime? AssignedAt { get; init; }
    }
}
