using Forecaster.Core.Models.Auto;

namespace Forecaster.Tuner;

/// <summary>Chooses the three constants that bear only on people far ahead, or counted seldom. The loss is the mean over panels.</summary>
internal static class FarSearch
{
    // The prior by gap stops at 0.5. Beyond that a large region is left with one member of the bank, and its trend is never damped.
    private static readonly GridSearch Grid = new(
        FamilyConstants.People,
        new(nameof(FamilyConstants.Convergence), [0, 0.03, 0.06, 0.09, 0.12], (c, value) => c with { Convergence = value }),
        Choice.OfAuto(nameof(AutoConstants.FarNarrowing), [0, 0.15, 0.3, 0.45, 0.6], (c, value) => c with { FarNarrowing = value }),
        Choice.OfAuto(
            nameof(AutoConstants.LastingPriorByGap), [0.1, 0.2, 0.3, 0.4, 0.5], (c, value) => c with { LastingPriorByGap = value }));

    /// <summary>The constants for all the panels, as the lines of an initializer.</summary>
    public static IEnumerable<string> Tuned(IReadOnlyList<FarPanel> panels) => Grid.Describe(Losses(panels));

    /// <summary>Each panel's scores under the constants that the others choose, over its scores under the built-in ones.</summary>
    public static IEnumerable<string> LeftOut(IReadOnlyList<FarPanel> panels) => panels.Select(panel =>
    {
        var leftOut = panel.Score(Grid.Best(Losses(panels.Except([panel]))), gap: 1);
        return $"{panel.Name}: {leftOut.Against(panel.Score(FamilyConstants.People, gap: 1))}";
    });

    private static List<Func<FamilyConstants, double>> Losses(IEnumerable<FarPanel> panels) =>
        [.. panels.Select(panel => (Func<FamilyConstants, double>)panel.Loss)];
}
