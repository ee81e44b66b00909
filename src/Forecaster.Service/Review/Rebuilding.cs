using Forecaster.Core.Inputs;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;

namespace Forecaster.Service.Review;

/// <summary>The last steps of taking back a submission or a confirmation.</summary>
internal static class Rebuilding
{
    /// <summary>Decides the holds of regions that have been recorded afresh, corrects their filters, and stores them.</summary>
    public static async Task ReviewAndReplaceAsync(this Session session, List<RebuiltRegion> rebuilt, ReviewOptions options)
    {
        var records = rebuilt.ToDictionary(region => region.Fresh.Key, region => region.Fresh);
        await new HoldCheck(options.Hold).DecideAsync(new StoredRegions(session), records.Values, records);
        records.Values.AsParallel().ForAll(record => record.Correct());
        await session.ReplaceAsync(rebuilt);
    }
}
