using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>The expected values are the thesis's, or were worked out from its tables in NumPy.</summary>
public class ReproduceJemberTests
{
    [Fact]
    public async Task TableA1_WithinTwoPeople()
    {
        var rows = (await Figures())
            .Where(row => row.GetProperty("table").GetString()!.StartsWith("Table A.1", StringComparison.Ordinal))
            .ToList();

        Assert.Equal(4 * 28, rows.Count);
        Assert.All(rows, row => Assert.Equal(row.GetProperty("published").GetDouble(), row.GetProperty("computed").GetDouble(), 2.0));
    }

    [Theory]
    [InlineData("6 counts", 0.022477, 1e-6)]
    [InlineData("14 counts", 0.010042, 1e-6)]
    [InlineData("28 counts", 0.0010406, 1e-6)]
    [InlineData("EKF, linear", 42_836, 1)]
    [InlineData("EKF, parabolic", 35_928, 1)]
    [InlineData("closed form, linear", 42_574, 1)]
    [InlineData("closed form, parabolic", 35_606, 1)]
    [InlineData("linear: estimate for 2017", 2_431_159, 0)]
    [InlineData("linear: mean absolute error a year ahead", 12_649, 0)]
    [InlineData("parabolic: mean absolute error a year ahead", 12_654, 0)]
    [InlineData("repeating the last count: the same", 15_646, 0)]
    public async Task Figure_Matches(string figure, double expected, double tolerance) =>
        Assert.Equal(expected, await Computed(figure), tolerance);

    [Theory]
    [InlineData("logistic-linear")]
    [InlineData("logistic-parabolic")]
    public async Task WithNoParameters_BeatsTheLastCount(string model) =>
        Assert.InRange(await Computed($"{model}, learning r, K and the noise: the same"), 0, 15_645);

    private static async Task<List<JsonElement>> Figures() => [.. (await CommandRun.JsonOf("reproduce", "jember")).EnumerateArray()];

    private static async Task<double> Computed(string figure) =>
        (await Figures()).Single(row => row.GetProperty("figure").GetString() == figure).GetProperty("computed").GetDouble();
}
