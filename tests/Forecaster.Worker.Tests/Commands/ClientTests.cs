using static Forecaster.Tests.Samples;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>A command prints the same, whether it opens the store or asks a service.</summary>
public class ClientTests() : OnStore(StoreKind.Sqlite)
{
    [Fact]
    public async Task Lists_AreTheSameFromTheStoreAndFromAService()
    {
        foreach (var region in new[] { "north", "south", "east & west", "centre" })
        {
            await Worker.SubmitAsync(Population(region, 2020, 10_000));
            await Worker.SubmitAsync(Population(region, 2021, 102_000));
        }

        await Worker.ConfirmAsync("north");
        await Worker.ConfirmAsync("south");
        using var service = await ServiceProcess.StartAsync(Store);
        (string[] Command, int Rows)[] lists =
        [
            (["holds"], 2), (["holds", "--limit", "1"], 1), (["holds", "--region", "East & West"], 1),
            (["confirmations"], 2), (["confirmations", "--limit", "1"], 1), (["confirmations", "--region", "NORTH"], 1),
            (["submissions"], 8), (["submissions", "--limit", "3"], 3),
        ];

        foreach (var (command, rows) in lists)
        {
            var local = await CommandRun.Of([.. command, "--format", "csv", .. Store.Arguments]);
            var remote = await CommandRun.Of([.. command, "--format", "csv", "--url", service.Url]);

            Assert.Equal(1 + rows, local.Output.Count('\n'));
            Assert.Equal(local, remote);
        }
    }

    [Fact]
    public async Task End_OfAnUnknownRegion_IsRefusedAlike()
    {
        await Worker.SubmitAsync(Population("north", 2020, 10_000));
        using var service = await ServiceProcess.StartAsync(Store);
        string[] command = ["end", "north", "nrth", "--year", "2020"];

        Assert.Equal("error: there is no region 'nrth'\n", await CommandRun.RefusalOf([.. command, .. Store.Arguments]));
        Assert.Equal("error: there is no region 'nrth'\n", await CommandRun.RefusalOf([.. command, "--url", service.Url]));
        Assert.Empty(await Store.QueryAsync<string>("SELECT region FROM regions WHERE ended_in IS NOT NULL"));
    }
}
