using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Models;

internal static class AutoModels
{
    public static IReadOnlyList<ModelKind> All => [AutoModel.Kind];
}
