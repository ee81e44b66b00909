using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core.Ledger;
using Forecaster.Core.Surprises;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Flags;

namespace Forecaster.Worker.Ingestion;

/// <summary>Turns the surprises of a batch into what its receipts, the store and subscribers get.</summary>
internal sealed class BatchFlags(IEnumerable<RegionLedger> corrected, DateTimeOffset now)
{
    // A receipt has to fit in a message, however many counts are flagged.
    private const int MostInReceipt = 5000;
    private const int MostBytesInReceipt = 3 * 1024 * 1024;

    private readonly ILookup<Guid, (RegionLedger Region, Surprise Surprise)> surprises = corrected
        .SelectMany(region => region.Surprises, (region, surprise) => (region, surprise))
        .ToLookup(pair => pair.surprise.SubmissionKey);

    public List<FlagRow> Rows { get; } = [];

    /// <summary>The flags to publish.</summary>
    public List<MeasurementFlagged> News { get; } = [];

    /// <summary>Flags a submission's surprises, and names them in its receipt.</summary>
    public SubmissionProcessed AddTo(SubmissionProcessed receipt)
    {
        if (!surprises.Contains(receipt.EventId))
        {
            return receipt;
        }

        var flags = new List<MeasurementFlagged>();
        foreach (var (region, surprise) in surprises[receipt.EventId].OrderBy(pair => pair.Region.Key, StringComparer.Ordinal))
        {
            flags.Add(ToFlag(region, surprise, receipt));
            Rows.Add(FlagRow.From(region, flags[^1]));
            News.AddRange(surprise.IsNews ? [flags[^1]] : []);
        }

        var bytes = 0;
        var named = flags
            .Take(MostInReceipt)
            .TakeWhile(flag => (bytes += JsonSerializer.SerializeToUtf8Bytes(flag, MessageJson.Options).Length) <= MostBytesInReceipt)
            .ToList();
        return receipt with
        {
            Flagged = named,
            Notes = flags.Count > named.Count
                ? [.. receipt.Notes, $"{flags.Count} counts were flagged, of which the receipt names the first {named.Count}"]
                : receipt.Notes,
        };
    }

    private MeasurementFlagged ToFlag(RegionLedger region, Surprise surprise, SubmissionProcessed receipt) => new()
    {
        EventId = Guid.CreateVersion7(now),
        SubmissionId = receipt.SubmissionId,
        Source = receipt.Source,
        FlaggedAt = Instant.ToOffset(Instant.From(now)),
        Region = region.Region,
        Name = region.Name,
        Indicator = surprise.Count.Indicator,
        Year = surprise.Count.Year,
        Sex = surprise.Count.Sex,
        Age = surprise.Count.Age?.ToString(),
        Value = surprise.Count.Value,
        Expected = surprise.Expected.Value,
        Lower95 = surprise.Expected.Lower95,
        Upper95 = surprise.Expected.Upper95,
        Hint = surprise.Hint,
    };
}
