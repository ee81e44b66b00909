using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>The expected values were worked out from the thesis's equations in NumPy and SciPy.</summary>
public class StabilityCommandTests
{
    [Theory]
    [InlineData(143, 500, 0.893252, new[] { 0.0, 0, 0 }, new[] { -0.014, 0, -0.042673, 0, -12.841327, 0 })]
    [InlineData(243, 300, 1.517903, new[] { 1.210592, 17.294172, 2.454671 },
        new[] { -0.007186, 0.060904, -0.007186, -0.060904, -13.170604, 0 })]
    [InlineData(243, 500, 1.517903, new[] { 0.727276, 10.389662, 1.475077 },
        new[] { -0.007114, 0.060911, -0.007114, -0.060911, -13.167588, 0 })]
    public async Task ThesisSettings_ToSixFigures(int b, int n, double reproductionNumber, double[] equilibrium, double[] eigenvalues)
    {
        var report = await CommandRun.JsonOf("stability", "--set", $"b={b}", "--set", $"n={n}");

        var stable = Assert.Single(report.GetProperty("equilibria").EnumerateArray(), at => at.GetProperty("stable").GetBoolean());
        Assert.Equal([reproductionNumber], Rounded(report, "reproductionNumber"));
        Assert.Equal(b == 143 ? "disease-free" : "endemic", stable.GetProperty("kind").GetString());
        Assert.Equal(equilibrium, Rounded(stable, "carriers", "chronic", "infectedMosquitoes"));
        var roots = stable.GetProperty("eigenvalues").EnumerateArray();
        Assert.Equal(eigenvalues, roots.SelectMany(root => Rounded(root, "real", "imaginary")));
        Assert.True(stable.GetProperty("routhHurwitz").GetProperty("holds").GetBoolean());
    }

    [Fact]
    public async Task Table_AnswersInWords()
    {
        var text = await CommandRun.OutputOf("stability");

        Assert.Contains("1.517903, so filariasis persists", text);
        Assert.Contains("dies out below 160.1 bites", text);
        Assert.Matches("twice the screening .* persists", text);
        Assert.Matches("half the bites .* dies out", text);
    }

    [Theory]
    [InlineData("table")]
    [InlineData("csv")]
    [InlineData("json")]
    public async Task NoMosquitoes_IsDiseaseFree(string format)
    {
        var text = await CommandRun.OutputOf("stability", "--set", "Rv=0", "--format", format);

        Assert.Contains("disease-free", text);
        Assert.DoesNotMatch("NaN|Infinity|∞", text);
    }

    [Fact]
    public async Task Trajectory_InJsonAndCsv()
    {
        string[] args = ["stability", "--set", "b=143", "--trajectory", "50", "--start", "2,3,0"];

        var last = (await CommandRun.JsonOf(args)).GetProperty("trajectory")[50];
        var csv = await CommandRun.OutputOf([.. args, "--format", "csv"]);

        Assert.Equal([50, 0.001362], Rounded(last, "year", "carriers"));
        Assert.Equal(2.94336, last.GetProperty("chronic").GetDouble(), 1e-5);
        Assert.StartsWith("year,carriers,chronic,infectedMosquitoes\n0,2,3,0\n", csv);
    }

    [Theory]
    [InlineData("--set bites=3", "no parameter 'bites'; the parameters are Rh")]
    [InlineData("--set alpha=1.5", "alpha must be 0 to 1, not '1.5'; the parameters are Rh")]
    [InlineData("--trajectory 0", "from 1 to 2000")]
    [InlineData("--start 2,7,0", "needs --trajectory")]
    [InlineData("--trajectory 5 --start 2,-7,0", "three numbers")]
    [InlineData("--trajectory 5 --start 2,NaN,0", "three numbers")]
    [InlineData("--trajectory 5 --start 20000,7,0", "16785.71 people")]
    public async Task BadInput_Refused(string options, string cause) =>
        Assert.Contains(cause, await CommandRun.RefusalOf(["stability", .. options.Split(' ')]));

    private static double[] Rounded(JsonElement element, params string[] names) =>
        Array.ConvertAll(names, name => Math.Round(element.GetProperty(name).GetDouble(), 6));
}
