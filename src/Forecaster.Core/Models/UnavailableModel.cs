using Forecaster.Core.Counts;

namespace Forecaster.Core.Models;

/// <summary>
/// Stands in for a stored model that this release cannot set up. The series then fails with the reason and keeps its
/// assignment, while its counts and the region's other series go on as usual.
/// </summary>
internal sealed class UnavailableModel(string indicator, string reason) : Model(indicator)
{
    /// <summary>The stored choice, or else one that stands in for it.</summary>
    public static ModelChoice OrParse(string model, string settings)
    {
        try
        {
            return ModelCatalog.Parse(model, settings);
        }
        catch (InputException exception)
        {
            // No model has version 0, so a release that knows the model will replay the series.
            var kind = new ModelKind(model, Version: 0, "", (indicator, _) => new UnavailableModel(indicator, exception.Message));
            return new ModelChoice(kind, []) { Settings = settings };
        }
    }

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon) => throw new InputException(reason);

    protected override ModelState Correct(ModelState? state, YearCounts counts) => throw new InputException(reason);
}
