using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>What all the families of one run, command or backtest are forecast with.</summary>
/// <param name="Horizon">For the series that have none of their own.</param>
internal sealed record PipelineSettings(Horizon Horizon, UsualOrigins Usual)
{
    /// <summary>False to stop after pooling, as a backtest does to show what reconciliation gains.</summary>
    public bool IsReconciling { get; init; } = true;

    /// <summary>By indicator. Only the tuner changes them.</summary>
    public Func<string, FamilyConstants> Constants { get; init; } = FamilyConstants.Of;

    /// <summary>How many regions are held before more are packed. It changes no number. See <see cref="ForecastSet"/>.</summary>
    public int PackFrom { get; init; } = int.MaxValue;
}
