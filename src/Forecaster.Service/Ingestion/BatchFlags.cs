using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Flags;
using Forecaster.Core.Regions;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Flags;

namespace Forecaster.Service.Ingestion;

/// <summary>Turns a batch's outlier flags into entries of its receipts, rows for the store, and events for subscribers.</summary>
internal sealed class BatchFlags(IEnumerable<RegionRecord> corrected, DateTimeOffset now)
{
    // A receipt has to fit in a message, however many counts are flagged.
    private const int MaxFlagsInReceipt = 5000;
    private const int MaxFlagBytesInReceipt = 3 * 1024 * 1024;

    private readonly ILookup<Guid, (RegionRecord Region, Flag Flag)> flags = corrected
        .SelectMany(region => region.Flags, (region, flag) => (region, flag))
        .ToLookup(pair => pair.flag.SubmissionKey);

    public List<FlagRow> Rows { get; } = [];

    /// <summary>The flags to publish.</summary>
    public List<MeasurementFlagged> Events { get; } = [];

    /// <summary>Records a submission's flags, and names them in its receipt.</summary>
    public SubmissionProcessed AddTo(SubmissionProcessed receipt)
    {
        if (!flags.Contains(receipt.EventId))
        {
            return receipt;
        }

        var messages = new List<MeasurementFlagged>();
        foreach (var (region, flag) in flags[receipt.EventId].OrderBy(pair => pair.Region.Key, StringComparer.Ordinal))
        {
            messages.Add(ToMessage(region, flag, receipt));
            Rows.Add(FlagRow.From(region, messages[^1]));
            Events.AddRange(flag.IsNews ? [messages[^1]] : []);
        }

        var bytes = 0;
        var named = messages
            .Take(MaxFlagsInReceipt)
            .TakeWhile(message =>
                (bytes += JsonSerializer.SerializeToUtf8Bytes(message, MessageJson.Options).Length) <= MaxFlagBytesInReceipt)
            .ToList();
        return receipt with
        {
            Flagged = named,
            Notes = messages.Count > named.Count
                ? [.. receipt.Notes, $"{messages.Count} counts were flagged, of which the receipt names the first {named.Count}"]
                : receipt.Notes,
        };
    }

    private MeasurementFlagged ToMessage(RegionRecord region, Flag flag, SubmissionProcessed receipt) => new()
    {
        EventId = Guid.CreateVersion7(now),
        SubmissionId = receipt.SubmissionId,
        Source = receipt.Source,
        FlaggedAt = Instant.ToOffset(Instant.From(now)),
        Region = region.Region,
        Name = region.Name,
        Indicator = flag.Count.Indicator,
        Year = flag.Count.Year,
        Sex = flag.Count.Sex,
        Age = flag.Count.Age?.ToString(),
        Value = flag.Count.Value,
        Expected = flag.Expected.Value,
        Lower95 = flag.Expected.Lower95,
        Upper95 = flag.Expected.Upper95,
        Hint = flag.Hint,
        Held = region.HoldDecision.Holds.Any(hold => (hold.Sent.Indicator, hold.Sent.Year) == (flag.Count.Indicator, flag.Count.Year)),
    };
}
