using Forecaster.Core.Diagnostics;

namespace Forecaster.Core.Regions;

/// <summary>What a scenario's interventions do to one forecast, by its model.</summary>
/// <param name="Ratios">From <paramref name="FirstYear"/> on: the model's path with them, over its path without them.</param>
internal sealed record InterventionEffect(int FirstYear, IReadOnlyList<double> Ratios, Warning.Intervenes Warning)
{
    public double RatioIn(int year) => Ratios[Math.Clamp(year - FirstYear, 0, Ratios.Count - 1)];
}
