namespace Forecaster.Core.Models;

internal static class AgeModels
{
    public static IReadOnlyList<ModelKind> All => [];
}
