using Forecaster.Core.Editions;

namespace Forecaster.Core.Tests.Editions;

public class SuppressionTests
{
    private const int Below = 5;

    // A reader knows the tree, every count that is shown, and that a hidden one is at least 1. A count cannot be worked out if some other
    // table, which differs in it, fits all of that. The search for one is by brute force, and knows nothing of how counts were chosen.
    [Fact]
    public void RandomTrees_NoHiddenCountFollowsFromThoseThatAreShown()
    {
        var (random, hiddenInAll) = (new Random(31), 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var regions = new List<EditionRegion> { new("0", null, null, 0, false) };
            for (var i = random.Next(1, 9); i > 0; i--)
            {
                var parent = regions[random.Next(regions.Count)];
                regions.Add(new($"{regions.Count}", null, parent.Region, parent.Depth + 1, false));
            }

            var leaves = regions.Where(one => regions.All(other => other.Parent != one.Region))
                .ToDictionary(one => one.Region, _ => random.GetItems([0.0, 1, 1, 2, 3, 4, 5, 9, 40], 1)[0]);
            var truth = Totals(regions, leaves);

            var shown = Suppression.Apply(regions, [.. truth.Select(one => new EditionCount(one.Key, "cases", 2020, one.Value))], Below)
                .ToDictionary(one => one.Region, one => one.Value);

            var alternatives = Neighbours(leaves).Select(other => Totals(regions, other))
                .Where(other => other.All(one => shown[one.Key] is { } value ? one.Value == value : one.Value >= 1)).ToList();
            foreach (var (region, value) in truth)
            {
                Assert.True(shown[region] is null ? value > 0 : value is 0 or >= Below, $"Trial {trial}: {region} has {value}");
                Assert.True(shown[region] is not null || alternatives.Exists(other => other[region] != value), $"Trial {trial}: {region}");
                hiddenInAll += shown[region] is null ? 1 : 0;
            }
        }

        Assert.True(hiddenInAll > 2000);
    }

    [Theory]
    [InlineData("100 3 47 50", "100 x x 50")]
    [InlineData("100 3 4 93", "100 x x 93")]
    [InlineData("100 1 1 98", "100 x x x")]
    [InlineData("50 0 50 0", "50 0 50 0")]
    [InlineData("102 20 30 50", "102 x 30 50")]
    public void AParentAndThreeChildren(string counts, string expected)
    {
        List<EditionRegion> regions = [.. Enumerable.Range(0, 4).Select(i => new EditionRegion($"{i}", null, "0", Math.Sign(i), i > 0))];

        var shown = Suppression.Apply(
            regions, [.. counts.Split(' ').Select((one, i) => new EditionCount($"{i}", "cases", 2020, int.Parse(one, provider: null)))],
            Below);

        Assert.Equal(expected, string.Join(' ', shown.Select(one => one.Value is { } value ? $"{value}" : "x")));
    }

    private static Dictionary<string, double> Totals(List<EditionRegion> regions, Dictionary<string, double> leaves)
    {
        var totals = regions.ToDictionary(one => one.Region, one => leaves.GetValueOrDefault(one.Region));
        foreach (var region in Enumerable.Reverse(regions).SkipLast(1))
        {
            totals[region.Parent!] += totals[region.Region];
        }

        return totals;
    }

    /// <summary>The tables with one more case in a district, and perhaps one fewer in another.</summary>
    private static IEnumerable<Dictionary<string, double>> Neighbours(Dictionary<string, double> leaves) =>
        from more in leaves.Keys
        from fewer in leaves.Keys.Append("")
        select leaves.ToDictionary(one => one.Key, one => one.Value + (one.Key == more ? 1 : 0) - (one.Key == fewer ? 1 : 0));
}
