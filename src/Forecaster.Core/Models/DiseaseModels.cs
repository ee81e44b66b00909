using Forecaster.Core.Models.Filariasis;
using Forecaster.Core.Models.Tuberculosis;

namespace Forecaster.Core.Models;

internal static class DiseaseModels
{
    public static IReadOnlyList<ModelKind> All => [TuberculosisModel.Kind, FilariasisModel.Kind];
}
