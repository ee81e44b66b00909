using System.Collections.Concurrent;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models;

/// <summary>A model and valid parameters for it: what a series is assigned.</summary>
internal sealed class ModelChoice
{
    private const int MostModelsKept = 256;

    private readonly ConcurrentDictionary<string, Model> models = new();

    /// <exception cref="InputException">The model does not take these parameters.</exception>
    public ModelChoice(ModelKind kind, IEnumerable<KeyValuePair<string, string>> parameters)
    {
        Kind = kind;
        Parameters = new ModelParameters(kind.Name, kind.Parameters, parameters);
        Settings = Parameters.ToString();

        // Parameters that clash are refused now, and not when the first count comes.
        For(kind.Forecasts is [var first, ..] ? first : Indicators.Population);
    }

    public ModelKind Kind { get; }

    public ModelParameters Parameters { get; }

    /// <summary>The parameters as they are stored.</summary>
    public string Settings { get; init; }

    /// <summary>The series' own. Null where it follows the run's.</summary>
    public int? Horizon { get; private set; }

    public ModelChoice WithHorizon(int? horizon)
    {
        var choice = horizon == Horizon ? this : (ModelChoice)MemberwiseClone();
        choice.Horizon = horizon;
        return choice;
    }

    /// <summary>Whether the two give the same states. Their horizons may differ.</summary>
    public bool SameAs(ModelChoice other) => Kind.Name == other.Kind.Name && Settings == other.Settings;

    /// <summary>The model for one indicator.</summary>
    public Model For(string indicator)
    {
        if (!models.TryGetValue(indicator, out var model))
        {
            model = Kind.Create(indicator, Parameters);

            // Senders name the indicators, so there may be no end to them.
            if (models.Count < MostModelsKept)
            {
                models[indicator] = model;
            }
        }

        return model;
    }
}
