using Forecaster.Core.Models.Auto;

namespace Forecaster.Tuner;

/// <summary>A constant, and the few values that it may take.</summary>
internal sealed record Choice(string Name, double[] Values, Func<FamilyConstants, double, FamilyConstants> Set)
{
    public static Choice OfAuto(string name, double[] values, Func<AutoConstants, double, AutoConstants> set) =>
        new(name, values, (constants, value) => constants with { Auto = set(constants.Auto, value) });
}

/// <summary>Coordinate descent on a coarse grid, from its middle, on the mean of some panels' losses.</summary>
/// <param name="others">Gives the constants that are not chosen.</param>
internal sealed class GridSearch(FamilyConstants others, params Choice[] choices)
{
    // A step is taken only for a gain of this much in the loss, which is about 0.02% in the scores.
    private const double LeastGain = 2e-4;

    public FamilyConstants Best(IReadOnlyList<Func<FamilyConstants, double>> losses) => Constants(Search(losses));

    /// <summary>The best constants, as the lines of an initializer.</summary>
    public IEnumerable<string> Describe(IReadOnlyList<Func<FamilyConstants, double>> losses)
    {
        var places = Search(losses);
        return choices.Zip(places, (choice, place) => $"{choice.Name} = {choice.Values[place]},")
            .Append($"// The mean loss is {MeanLoss(losses, places):F4}.");
    }

    private FamilyConstants Constants(int[] places) =>
        choices.Zip(places).Aggregate(others, (c, one) => one.First.Set(c, one.First.Values[one.Second]));

    private double MeanLoss(IReadOnlyList<Func<FamilyConstants, double>> losses, int[] places) =>
        losses.AsParallel().AsOrdered().Select(loss => loss(Constants(places))).ToList().Average();

    /// <returns>The place of each choice's value.</returns>
    private int[] Search(IReadOnlyList<Func<FamilyConstants, double>> losses)
    {
        var best = Array.ConvertAll(choices, choice => choice.Values.Length / 2);
        for (int[]? last = null; last != best;)
        {
            last = best;
            foreach (var (i, step) in choices.SelectMany((_, i) => new[] { (i, -1), (i, 1) }))
            {
                int[] next = [.. best[..i], Math.Clamp(best[i] + step, 0, choices[i].Values.Length - 1), .. best[(i + 1)..]];
                best = MeanLoss(losses, next) < MeanLoss(losses, best) - LeastGain ? next : best;
            }
        }

        return best;
    }
}
