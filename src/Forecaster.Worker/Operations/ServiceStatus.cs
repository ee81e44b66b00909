using Forecaster.Storage;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Runs;

namespace Forecaster.Worker.Operations;

/// <param name="LastRun">The last one to complete.</param>
internal sealed record ServiceStatus(StoreStatus Store, RunRow? LastRun)
{
    public static async Task<ServiceStatus> ReadAsync(Session session) =>
        new(await StoreStatus.ReadAsync(session), await session.LastCompletedRunAsync());
}
