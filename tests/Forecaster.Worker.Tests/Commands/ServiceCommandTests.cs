using System.Globalization;
using static Forecaster.Tests.Samples;

namespace Forecaster.Worker.Tests.Commands;

public sealed class ServiceCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Data => folder["data"];

    [Theory]
    [InlineData]
    [InlineData("--horizon", "12", "--model", "logistic-parabolic", "--set", "area=3293.34")]
    public async Task Run_PrintsWhatForecastAndExportPrint(params string[] options)
    {
        string[] files = [JemberFile, Repository.Sample("indonesia-tuberculosis.csv")];

        var printed = await CommandRun.OutputOf(["run", .. files, .. options, "--data", Data, "--format", "csv"]);

        Assert.StartsWith("region,indicator,model,origin,year,value,lower80,upper80,lower95,upper95", printed);
        Assert.Equal(await CommandRun.OutputOf(["forecast", .. files, .. options, "--format", "csv"]), CommandRun.Unversioned(printed));
        Assert.Equal(await CommandRun.OutputOf("export", "--data", Data, "--format", "csv"), printed);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    public async Task Output_IsTheSameInEveryLocale(string format)
    {
        var file = folder.Write("a.csv", "region,indicator,year,value,standardError\nİzmir I,population,2020,1234.5,0.25\n");
        var expected =
            await CommandRun.OutputOf("read", file, "--format", format) + await CommandRun.OutputOf("forecast", file, "--format", format);

        CultureInfo.CurrentCulture = new CultureInfo("tr-TR");

        Assert.Equal(
            expected,
            await CommandRun.OutputOf("read", file, "--format", format)
                + CommandRun.Unversioned(await CommandRun.OutputOf("run", file, "--data", Data, "--format", format)));
    }

    [Fact]
    public async Task Run_WithAFaultInTheLastFile_StoresNothing()
    {
        var bad = folder.Write("bad.csv", "region,indicator,year,value\na,population,2020,5\na,population,2021,-5\n");

        Assert.Contains("line 3", await CommandRun.RefusalOf("run", JemberFile, bad, "--data", Data));
        Assert.False(Directory.Exists(Data));
    }

    [Theory]
    [InlineData("--horizon must be a whole number from 1 to 100", "--horizon", "101")]
    [InlineData("--format must be table, csv or json", "--format", "xml")]
    [InlineData("no option --horizn", "--horizn", "3")]
    [InlineData("the models are auto, logistic-linear", "--model", "prophet")]
    [InlineData("NAME=VALUE", "--model", "logistic-linear", "--set", "rate")]
    [InlineData("Forecaster:Horizon must be from 1 to 100", "--Forecaster:Horizon=0")]
    [InlineData("no setting Forecaster:Schedule:Corn", "--Forecaster:Schedule:Corn", "x")]
    [InlineData("Forecaster:Schedule:Cron 'nightly'", "--Forecaster:Schedule:Cron=nightly")]
    [InlineData("Forecaster:Schedule:TimeZone", "--Forecaster:Schedule:TimeZone=Mars/Olympus")]
    [InlineData("Forecaster:Schedule:OnlyChanged", "--Forecaster:Schedule:OnlyChanged=perhaps")]
    [InlineData("ConnectionStrings:RabbitMq must look like", "--ConnectionStrings:RabbitMq=http://user:hunter2@localhost")]
    [InlineData("ConnectionStrings:Database must look like", "--ConnectionStrings:Database=Server=localhost;Password=a;hunter2=b")]
    [InlineData("no option --ConnectionString:RabbitMq", "--ConnectionString:RabbitMq=amqp://user:hunter2@localhost")]
    [InlineData("Logging:LogLevel:Default must be one of", "--Logging:LogLevel:Default=loud")]
    [InlineData("at least 20 characters", "--Forecaster:ApiKeys:a:Key=hunter2")]
    public async Task BadOptionOrSetting_IsNamed_WithoutItsSecret(string reason, params string[] arguments)
    {
        var error = await CommandRun.RefusalOf(["run", JemberFile, "--data", Data, .. arguments]);

        Assert.Contains(reason, error);
        Assert.DoesNotContain("hunter2", error);
    }

    [Theory]
    [InlineData("there is no command 'rnu'\nSee 'forecaster --help'", "rnu", "a.csv")]
    [InlineData("See 'forecaster kept show --help'", "kept", "show", "x")]
    [InlineData("--from must be the number of a version, not 'x'", "explain", "Jember", "--from", "x")]
    [InlineData("--to must be the number of a version, not ''", "explain", "Jember", "--to", "")]
    [InlineData("--timeout must be from 1 to 86400, not 'x'", "submit", "a.csv", "--timeout", "x")]
    public async Task BadUsage_IsNamedInTheUsersTerms(string reason, params string[] arguments) =>
        Assert.Contains(reason, await CommandRun.RefusalOf(arguments));

    [Theory]
    [InlineData("")]
    [InlineData("data")]
    public async Task AFileForAFolder_IsBadInput(string below)
    {
        var path = Path.Combine(folder.Write("file", ""), below);
        await CommandRun.OutputOf("run", JemberFile, "--data", Data);

        Assert.Contains("is a file", await CommandRun.RefusalOf("run", JemberFile, "--data", path));
        Assert.Contains("is a file", await CommandRun.RefusalOf("backup", path, "--data", Data));
    }

    [Fact]
    public async Task Run_WithOnlyChanged_PrintsOnlyThose()
    {
        await CommandRun.OutputOf("run", JemberFile, "--data", Data);
        var more = folder.Write("a.csv", "region,indicator,year,value\na,population,2020,5\nz,population,2020,5\n");
        string[] arguments = ["run", JemberFile, more, "--data", Data, "--Forecaster:Schedule:OnlyChanged=true"];

        var (first, second) = (await CommandRun.JsonOf(arguments), await CommandRun.JsonOf(arguments));

        Assert.Equal(["a", "z"], first.EnumerateArray().Select(row => row.GetProperty("region").GetString()).Distinct());
        Assert.Empty(second.EnumerateArray());
    }

    [Theory]
    [InlineData("export")]
    [InlineData("status")]
    [InlineData("kept")]
    public async Task LookingAtNoStore_DoesNotMakeOne(string command)
    {
        Assert.Contains("there is no store", await CommandRun.RefusalOf(command, "--data", Data));
        Assert.False(Directory.Exists(Data));
    }

    [Theory]
    [InlineData("run")]
    [InlineData("serve")]
    public async Task StoreFromANewerRelease_IsLeftUntouched(string command)
    {
        await using var store = await TestStore.CreateAsync();
        await store.ExecuteAsync("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('9999_future.sql', '2099-01-01')");
        store.Database.Dispose();
        var file = Path.Combine(store.Folder, "forecaster.db");
        var before = await File.ReadAllBytesAsync(file);

        string[] urls = command == "serve" ? ["--urls", "http://127.0.0.1:0"] : [];
        var run = await CommandRun.Of([command, JemberFile, .. store.Arguments, .. urls]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("newer release", run.Error);
        Assert.Equal(before, await File.ReadAllBytesAsync(file));
    }

    [Fact]
    public async Task Kept_ListsShowsResendsAndDiscards()
    {
        await using var store = await TestStore.CreateAsync();
        using (var worker = new TestWorker(store))
        {
            worker.Clock.AdjustTime(new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero));
            await worker.TrySubmitAsync(Population("too early", 2024, 5));
            await worker.TrySubmitAsync("\u001b[2J broken");
        }

        Assert.Equal(
            [2, 1],
            (await CommandRun.JsonOf(["kept", .. store.Arguments])).EnumerateArray().Select(row => row.GetProperty("id").GetInt32()));
        Assert.Equal("\\u001b[2J broken\n", await CommandRun.OutputOf(["kept", "show", "2", .. store.Arguments]));
        Assert.Equal(1, (await CommandRun.JsonOf(["kept", "resend", "1", .. store.Arguments]))[0].GetProperty("added").GetInt32());
        await CommandRun.OutputOf(["kept", "discard", "2", .. store.Arguments]);
        Assert.Contains("keptMessages,0\n", await CommandRun.OutputOf(["status", .. store.Arguments, "--format", "csv"]));
    }

    [Fact]
    public async Task Backup_OfAStoreBeingWritten_RestoresWhole()
    {
        await using var store = await TestStore.CreateAsync();
        using var worker = new TestWorker(store);
        await worker.SubmitAsync(Jember);
        await worker.RunAsync();
        using var stop = new CancellationTokenSource();
        var writing = Task.Run(async () =>
        {
            for (var i = 0; !stop.IsCancellationRequested; i++)
            {
                await worker.SubmitAsync(Population($"r{i}", 2020, i));
            }
        });

        await CommandRun.OutputOf(["backup", Data, .. store.Arguments]);
        await stop.CancelAsync();
        await writing;

        Assert.Equal(await CommandRun.OutputOf(["export", .. store.Arguments]), await CommandRun.OutputOf("export", "--data", Data));
        Assert.Contains("28 unchanged", (await CommandRun.Of("run", JemberFile, "--data", Data)).Error);
        Assert.Contains("lastRunFailed,0\n", await CommandRun.OutputOf("status", "--data", Data, "--format", "csv"));
        Assert.Contains("already holds a store", await CommandRun.RefusalOf(["backup", Data, .. store.Arguments]));
    }

    public void Dispose() => folder.Dispose();
}
