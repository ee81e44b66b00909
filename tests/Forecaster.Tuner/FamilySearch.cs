using Forecaster.Core.Models.Auto;

namespace Forecaster.Tuner;

/// <summary>
/// Chooses <see cref="FamilyConstants"/>. The loss is the mean over panels.
/// A family's index and total are forecast by <c>auto</c>, so for cases it also chooses the three constants of that which govern trends,
/// and the median correction of those two.
/// </summary>
internal static class FamilySearch
{
    // A panel has one total, so the panels say little of these. Neither forecast may be dropped, which guards against kinds that they lack.
    private static readonly Choice[] OfTotals =
    [
        new(nameof(FamilyConstants.TotalWeight), [0.2, 0.35, 0.5, 0.65, 0.8], (c, value) => c with { TotalWeight = value }),
        new(nameof(FamilyConstants.TotalWidthWeight), [0.2, 0.35, 0.5, 0.65, 0.8], (c, value) => c with { TotalWidthWeight = value }),
    ];

    private static readonly Choice[] OfCases =
    [
        .. OfTotals,
        new(nameof(FamilyConstants.Skew), [0.1, 0.2, 0.3, 0.4, 0.5], (c, value) => c with { Skew = value }),
        new(nameof(FamilyConstants.OwnEvidence), [0.25, 0.5, 0.75, 1, 1.5], (c, value) => c with { OwnEvidence = value }),
        new(nameof(FamilyConstants.FamilyEvidence), [1, 1.5, 2, 3, 5], (c, value) => c with { FamilyEvidence = value }),
        new(nameof(FamilyConstants.EvidenceMemory), [0.7, 0.8, 0.85, 0.9, 0.95], (c, value) => c with { EvidenceMemory = value }),
        new(nameof(FamilyConstants.Width80), [1.2, 1.3, 1.4, 1.5, 1.6], (c, value) => c with { Width80 = value }),
        new(nameof(FamilyConstants.Width95), [2.1, 2.3, 2.5, 2.7, 2.9], (c, value) => c with { Width95 = value }),
        Choice.OfAuto(nameof(AutoConstants.FirstNoise), [0.015, 0.02, 0.03, 0.05, 0.07], (c, value) => c with { FirstNoise = value }),
        Choice.OfAuto(nameof(AutoConstants.FirstDrift), [0.02, 0.035, 0.05, 0.07, 0.1], (c, value) => c with { FirstDrift = value }),
        Choice.OfAuto(nameof(AutoConstants.SlopePrior), [-3, -2, -1, 0, 1], (c, value) => c with { SlopePrior = value }),
        Choice.OfAuto(
            nameof(AutoConstants.MedianCorrection), [0, 0.12, 0.25, 0.37, 0.5], (c, value) => c with { MedianCorrection = value }),
    ];

    /// <summary>The constants for all the panels, as the lines of an initializer.</summary>
    public static IEnumerable<string> Tuned(IReadOnlyList<FamilyPanel> panels) => Grid(panels[0].Panel).Describe(Losses(panels));

    /// <summary>Each panel's scores under the constants that the others choose, over its scores under the built-in ones.</summary>
    public static IEnumerable<string> LeftOut(IReadOnlyList<FamilyPanel> panels) => panels.Select(panel =>
    {
        var leftOut = panel.Score(Grid(panel.Panel).Best(Losses(panels.Except([panel]))));
        var builtIn = panel.Score(FamilyConstants.Of(panel.Panel.Indicator));
        return $"{panel.Panel.Name}: districts {leftOut.Districts.Against(builtIn.Districts)}; "
            + $"total {leftOut.Total.Against(builtIn.Total)}";
    });

    private static GridSearch Grid(Panel panel) => new(new(AutoConstants.Of(panel.Indicator)), panel.IsPeople ? OfTotals : OfCases);

    private static List<Func<FamilyConstants, double>> Losses(IEnumerable<FamilyPanel> panels) =>
        [.. panels.Select(panel => (Func<FamilyConstants, double>)panel.Loss)];
}
