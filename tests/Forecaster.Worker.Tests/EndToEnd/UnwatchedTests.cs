using System.Net;
using System.Net.Http.Json;
using Dapper;
using Forecaster.Storage.Forecasts;
using Forecaster.Worker.Hosting;
using Microsoft.Data.Sqlite;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>Ways in which a service could stop doing its job and still look healthy.</summary>
public class UnwatchedTests
{
    private const string EverySecond = "* * * * * ?";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ClockThatWasAhead_StopsNeitherTheScheduleNorACorrection(bool isRestarted)
    {
        await using var store = await TestStore.CreateAsync();
        var (clock, url) = (new SettableClock(), $"http://127.0.0.1:{ChildProcess.FreePort()}");
        var settings = new SettingsSource([Cron(EverySecond)]).Load(("Forecaster:Data", store.Folder), ("urls", url));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(url) };
        var app = ServiceHost.Build(settings, [], clock);
        try
        {
            await app.StartAsync();
            clock.Ahead = TimeSpan.FromDays(30);
            await PublishedAsync(1000);
            await (isRestarted ? StopAsync() : Task.CompletedTask);
            clock.Ahead = TimeSpan.Zero;

            // MassTransit would otherwise go on logging through the service that was stopped.
            MassTransit.LogContext.Current = null;
            await (isRestarted ? (app = ServiceHost.Build(settings, [], clock)).StartAsync() : Task.CompletedTask);

            await PublishedAsync(1200);

            await Wait.UntilAsync("no run or event waits for the future", async () =>
                (await store.QueryAsync<DateTime>("SELECT progress_at FROM runs UNION ALL SELECT created_at FROM outbox"))
                    .Max() < DateTime.UtcNow.AddHours(1));
            (await http.PostAsJsonAsync("/v1/submissions", Samples.Population("b", 2020, 5))).EnsureSuccessStatusCode();
            Assert.True((await store.QueryAsync<DateTime>(
                "SELECT reported_at FROM counts WHERE region_key = 'b'"))[0] < DateTime.UtcNow.AddHours(1));
            Assert.Equal(HttpStatusCode.OK, (await http.GetAsync("/health/ready")).StatusCode);
        }
        finally
        {
            await StopAsync();
        }

        async Task StopAsync()
        {
            await app.StopAsync();
            await app.DisposeAsync();
        }

        async Task PublishedAsync(double count)
        {
            (await http.PostAsJsonAsync("/v1/submissions", Samples.Population("a", 2020, count))).EnsureSuccessStatusCode();
            await Wait.UntilAsync($"the schedule publishes {count}", () =>
                store.Database.Forecasts(new()).Any(one => one.Points[0].Value == count));
        }
    }

    [Fact]
    public async Task CronThatNeverFires_IsRefusedAtTheStart()
    {
        using var folder = new TempFolder();

        Assert.Contains("never fires", await CommandRun.RefusalOf("serve", "--data", folder["data"], Cron("0 1 30 2 *")));
    }

    [Fact]
    public async Task LockedJobStore_IsNotReady_UntilItIsFreed()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store);
        await using (var other = new SqliteConnection($"Data Source={Path.Combine(store.Folder, "schedule-1.db")};Pooling=False"))
        {
            await other.OpenAsync();
            await other.ExecuteAsync("BEGIN IMMEDIATE");

            await service.UntilNotReadyAsync("schedule-1.db, is locked");
        }

        await service.UntilReadyAsync();
    }

    // An overflow stands in for a full disk, which has room for a small write and none for a larger.
    [Fact]
    public async Task StoreThatIsFull_IsNotReady_ThoughNothingWaitsForIt()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store);
        await store.ExecuteAsync("""
            CREATE TRIGGER no_counts BEFORE INSERT ON counts BEGIN SELECT abs(-9223372036854775807 - 1); END;
            CREATE TRIGGER no_room BEFORE INSERT ON write_probes WHEN length(NEW.body) > 4096 BEGIN SELECT abs(
                -9223372036854775807 - 1); END
            """);

        using var refused = await service.Http.PostAsJsonAsync("/v1/submissions", Samples.Population("a", 2020, 5));
        await service.UntilNotReadyAsync("the database is not available");
        await store.ExecuteAsync("DROP TRIGGER no_counts; DROP TRIGGER no_room");

        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        await service.UntilReadyAsync();
    }

    [Fact]
    public async Task DamagedJobStore_IsNamed_AndMadeAnew()
    {
        await using var store = await TestStore.CreateAsync();
        await File.WriteAllTextAsync(Path.Combine(store.Folder, "schedule-1.db"), new string('x', 5000));

        using var service = await StartAsync(store, Cron(EverySecond));

        Assert.Contains("schedule-1.db was damaged", service.Process.Output);
        await Wait.UntilAsync("it runs", async () => (await store.QueryAsync<string>("SELECT run_id FROM runs")).Count > 1);
    }

    [Fact]
    public async Task ReadOnlyBackup_CanBeRead_AndSaysThatItCannotBeWritten()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It sets Linux's permissions.");
        using var folder = new TempFolder();
        var expected = await CommandRun.OutputOf("run", Samples.JemberFile, "--data", folder["data"], "--format", "csv");
        await CommandRun.OutputOf("backup", folder["back up"], "--data", folder["data"]);
        await ShellAsync("chmod", "-R", "a-w", folder["back up"]);
        try
        {
            Assert.Equal((0, expected.Trim()), await WithoutPrivilegesAsync("export", "--format", "csv"));
            Assert.Equal(0, (await WithoutPrivilegesAsync("status")).ExitCode);
            Assert.All([await WithoutPrivilegesAsync("serve"), await WithoutPrivilegesAsync("run")], refused =>
                Assert.True(refused.ExitCode == 2 && refused.Output.Contains("back up cannot be written"), refused.Output));
        }
        finally
        {
            await ShellAsync("chmod", "-R", "u+w", folder["back up"]);
        }

        // Root may write anywhere, unless it gives up that capability.
        Task<(int ExitCode, string Output)> WithoutPrivilegesAsync(params string[] args) => ShellAsync(
            [.. Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-dac_override"] : Array.Empty<string>(),
            "dotnet", ServiceProcess.Program, .. args, "--data", folder["back up"]]);
    }

    [Fact]
    public async Task FamilyThatWouldNotFit_FailsAlone_AndSaysWhy()
    {
        using var folder = new TempFolder();
        var rows =
            from district in Enumerable.Range(0, 100)
            from sex in (string[])["female", "male"]
            from age in Enumerable.Range(0, 101)
            let parent = district == 0 ? "small" : "large"
            select $"d{district},population,2020,{500 - (4 * age)},{sex},{age}{(age == 100 ? "+" : "")},{parent}";
        var file = folder.Write("ages.csv", string.Join('\n', rows.Prepend("region,indicator,year,value,sex,age,parent")));

        using var run = new ChildProcess(
            "dotnet",
            [ServiceProcess.Program, "run", file, "--model", "cohort", "--horizon", "100", "--ages", "0+", "--data", folder["data"]],
            new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = "0x8000000" });

        Assert.Equal(2, await run.ExitAsync());
        Assert.Contains("99 districts by sex and age need a heap of about", run.Output);
        Assert.Contains("Published 2 series: 2 changed, 99 failed", run.Output);
    }

    private static async Task<(int ExitCode, string Output)> ShellAsync(params string[] command)
    {
        using var process = new ChildProcess(command[0], command[1..]);
        return (await process.ExitAsync(), process.Output.Trim());
    }

    /// <summary>Runs at the system's pace, from wherever it is set.</summary>
    private sealed class SettableClock : TimeProvider
    {
        public TimeSpan Ahead { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
    }
}
