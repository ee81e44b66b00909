namespace Forecaster.Core.Models;

internal static class DiseaseModels
{
    public static IReadOnlyList<ModelKind> All => [];
}
