using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>The expected values were worked out from the papers' tables and settings in NumPy.</summary>
public class ReproduceDiseaseTests
{
    [Fact]
    public async Task Tuberculosis_Figures()
    {
        var rows = await CommandRun.JsonOf("reproduce", "tuberculosis");

        var (cases, healthy) = (Computed(rows, "MAPE of cases"), Computed(rows, "MAPE of the healthy"));
        Assert.Equal([332_255, 289_367, 275_337, 280_142, 297_967], Computed(rows, "Cases"));
        Assert.Equal([26.9, 27.6, 8.2], ((double[])[cases[0], cases[1], cases[3]]).Select(mape => Math.Round(mape, 1)));
        Assert.InRange(cases[2], 0, 10);
        Assert.InRange(healthy[1], 0, 1);
    }

    [Fact]
    public async Task Tuberculosis_SaysWhatDoesNotFollow() =>
        Assert.Contains("MAPE of 0.03% does not follow", await CommandRun.OutputOf("reproduce", "tuberculosis"));

    [Fact]
    public async Task Filariasis_ErrorsOfACorrectFilter()
    {
        var run = await CommandRun.Of("reproduce", "filariasis", "--format", "json");

        // Two sets of 400 runs differ by a few percent.
        var errors = Computed(JsonElement.Parse(run.Output), "Mean RMSE");
        Assert.InRange(errors[1], 0, 0.035);
        Assert.All(errors.Zip([0.52, 0.030, 0.56, 0.45, 0.47]), pair => Assert.Equal(1, pair.First / pair.Second, 0.08));
        Assert.Contains("wrong root", run.Error);
    }

    private static double[] Computed(JsonElement rows, string table) =>
    [
        .. rows.EnumerateArray()
            .Where(row => row.GetProperty("table").GetString()!.StartsWith(table, StringComparison.Ordinal))
            .Select(row => row.GetProperty("computed").GetDouble()),
    ];
}
