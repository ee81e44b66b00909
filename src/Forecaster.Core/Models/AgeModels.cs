using Forecaster.Core.Models.Cohort;

namespace Forecaster.Core.Models;

internal static class AgeModels
{
    public static IReadOnlyList<ModelKind> All => [CohortModel.Kind];
}
