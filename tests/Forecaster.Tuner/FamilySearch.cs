using Forecaster.Core.Models.Auto;

namespace Forecaster.Tuner;

/// <summary>
/// Chooses <see cref="FamilyConstants"/> by coordinate descent on a coarse grid, from its middle. The loss is the mean over panels.
/// A family's index and total are forecast by <c>auto</c>, so for cases it also chooses the three constants of that which govern trends,
/// and the median correction of those two.
/// </summary>
internal static class FamilySearch
{
    // A step is taken only for a gain of this much in the loss, which is about 0.02% in the scores.
    private const double LeastGain = 2e-4;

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
        OfAuto(nameof(AutoConstants.FirstNoise), [0.015, 0.02, 0.03, 0.05, 0.07], (c, value) => c with { FirstNoise = value }),
        OfAuto(nameof(AutoConstants.FirstDrift), [0.02, 0.035, 0.05, 0.07, 0.1], (c, value) => c with { FirstDrift = value }),
        OfAuto(nameof(AutoConstants.SlopePrior), [-3, -2, -1, 0, 1], (c, value) => c with { SlopePrior = value }),
        OfAuto(nameof(AutoConstants.MedianCorrection), [0, 0.12, 0.25, 0.37, 0.5], (c, value) => c with { MedianCorrection = value }),
    ];

    /// <summary>The constants for all the panels, as the lines of an initializer.</summary>
    public static IEnumerable<string> Tuned(IReadOnlyList<FamilyPanel> panels)
    {
        var places = Search(panels);
        return Choices(panels).Zip(places, (choice, place) => $"{choice.Name} = {choice.Values[place]},")
            .Append($"// The mean loss is {panels.Average(panel => panel.Loss(Constants(panels, places))):F4}.");
    }

    /// <summary>Each panel's scores under the constants that the others choose, over its scores under the built-in ones.</summary>
    public static IEnumerable<string> LeftOut(IReadOnlyList<FamilyPanel> panels) => panels.Select(panel =>
    {
        var others = panels.Except([panel]).ToList();
        var (leftOut, builtIn) = (panel.Score(Constants(others, Search(others))), panel.Score(FamilyConstants.Of(panel.Panel.Indicator)));
        return $"{panel.Panel.Name}: districts {Figures(leftOut.Districts, builtIn.Districts)}; "
            + $"total {Figures(leftOut.Total, builtIn.Total)}";
    });

    private static string Figures(Tally own, Tally other) => own.Forecasts == 0
        ? "not known"
        : $"logMae {own.LogMae:F2} ({own.LogMae / other.LogMae:F3}), logWis {own.LogWis:F2} ({own.LogWis / other.LogWis:F3})";

    private static Choice OfAuto(string name, double[] values, Func<AutoConstants, double, AutoConstants> set) =>
        new(name, values, (constants, value) => constants with { Auto = set(constants.Auto, value) });

    private static Choice[] Choices(IReadOnlyList<FamilyPanel> panels) => panels[0].Panel.IsPeople ? OfTotals : OfCases;

    private static FamilyConstants Constants(IReadOnlyList<FamilyPanel> panels, int[] places) => Choices(panels).Zip(places).Aggregate(
        new FamilyConstants(AutoConstants.Of(panels[0].Panel.Indicator)), (c, one) => one.First.Set(c, one.First.Values[one.Second]));

    /// <returns>The place of each choice's value.</returns>
    private static int[] Search(IReadOnlyList<FamilyPanel> panels)
    {
        var choices = Choices(panels);
        var best = Array.ConvertAll(choices, choice => choice.Values.Length / 2);
        for (int[]? last = null; last != best;)
        {
            last = best;
            foreach (var (i, step) in choices.SelectMany((_, i) => new[] { (i, -1), (i, 1) }))
            {
                int[] next = [.. best[..i], Math.Clamp(best[i] + step, 0, choices[i].Values.Length - 1), .. best[(i + 1)..]];
                best = Loss(next) < Loss(best) - LeastGain ? next : best;
            }
        }

        return best;

        double Loss(int[] places) =>
            panels.AsParallel().AsOrdered().Select(panel => panel.Loss(Constants(panels, places))).ToList().Average();
    }

    private sealed record Choice(string Name, double[] Values, Func<FamilyConstants, double, FamilyConstants> Set);
}
