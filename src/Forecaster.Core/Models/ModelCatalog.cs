using System.Collections.Frozen;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Models.Cohort;
using Forecaster.Core.Models.Filariasis;
using Forecaster.Core.Models.Logistic;
using Forecaster.Core.Models.Tuberculosis;

namespace Forecaster.Core.Models;

/// <summary>Every model of the service. A new one is a <see cref="Model"/> and a line here.</summary>
internal static class ModelCatalog
{
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<ModelKind> All { get; } =
    [
        AutoModel.Kind,
        LogisticModel.Linear,
        LogisticModel.Parabolic,
        TuberculosisModel.Kind,
        FilariasisModel.Kind,
        CohortModel.Kind,
    ];

    private static readonly FrozenSet<string> Rates = All.SelectMany(kind => kind.Rates).ToFrozenSet();

    public static ModelChoice Default { get; } = new(All[0], []);

    /// <exception cref="InputException">No model has that name.</exception>
    public static ModelKind Find(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"there is no model {UserText.Quote(name)}; the models are {string.Join(", ", All.Select(k => k.Name))}");

    /// <summary>Reads back a model's name and its <see cref="ModelChoice.Settings"/>.</summary>
    public static ModelChoice Parse(string model, string settings = "") => model == Default.Kind.Name && settings == ""
        ? Default
        : new(Find(model), ModelParameters.Split(settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    public static bool Suits(this ModelKind kind, string indicator) =>
        kind.Forecasts.Count == 0 ? !IsRate(indicator) : kind.Forecasts.Contains(indicator);

    public static bool IsRate(string indicator) => Rates.Contains(indicator);
}
