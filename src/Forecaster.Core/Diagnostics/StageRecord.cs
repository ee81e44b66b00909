using Forecaster.Contracts;

namespace Forecaster.Core.Diagnostics;

/// <summary>
/// One year's value as each stage of the pipeline left it. A stage that moves a value records the one before it in the point,
/// as <c>alone</c>, <c>unreconciled</c> or <c>unconditional</c>. Those are published and stored, and <c>explain</c> reads them here.
/// </summary>
/// <param name="Base">From the series' own model.</param>
/// <param name="Pooled">After it has drawn on its siblings.</param>
/// <param name="Reconciled">After it has been made to add up, with no assumptions in its family.</param>
/// <param name="Published">With the assumptions.</param>
internal readonly record struct StageRecord(long Base, long Pooled, long Reconciled, long Published)
{
    public long PoolingEffect => Pooled - Base;

    public long ReconciliationEffect => Reconciled - Pooled;

    public long AssumptionEffect => Published - Reconciled;

    public static StageRecord Of(ForecastPoint point)
    {
        var reconciled = point.Unconditional ?? point.Value;
        var pooled = point.Unreconciled ?? reconciled;
        return new(point.Alone ?? pooled, pooled, reconciled, point.Value);
    }
}
