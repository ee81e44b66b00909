using Dapper;
using Microsoft.Data.SqlClient;

namespace Forecaster.Benchmarks;

/// <summary><c>run</c> on 10,000 series of ten years, into a new SQL Server database and into a new SQLite store, turn about.</summary>
internal static class SqlServerBenchmark
{
    private const string Setting = "FORECASTER_TEST_SQLSERVER";
    private const int Rounds = 5;

    public static async Task RunAsync()
    {
        var server = Environment.GetEnvironmentVariable(Setting);
        Assert.False(string.IsNullOrEmpty(server), $"Set {Setting} to a connection string that may create databases.");
        using var folder = new TempFolder();
        string[] run = ["run", Panel.Write(folder["counts.csv"], Panel.Counts(10_000, years: 10)), "--format", "csv"];
        var rounds = new List<(double Sqlite, double SqlServer)>();
        for (var round = 0; round < Rounds; round++)
        {
            var database = new SqlConnectionStringBuilder(server) { InitialCatalog = $"forecaster_benchmark_{Guid.NewGuid():N}"[..32] };
            var sqlite = await Command.MeasureAsync(folder["sqlite.csv"], [.. run, "--data", folder[$"data{round}"]]);
            var sqlServer = await Command.MeasureAsync(folder["server.csv"], [.. run, $"--ConnectionStrings:Database={database}"]);
            rounds.Add((sqlite.Seconds, sqlServer.Seconds));
            await using var connection = new SqlConnection(server);
            await connection.ExecuteAsync($"DROP DATABASE [{database.InitialCatalog}]");
            Assert.Equal(Untimed(folder["sqlite.csv"]), Untimed(folder["server.csv"]));
        }

        Report.Figure("SQL Server", rounds.Select(round => round.SqlServer), "s");
        Report.Figure("SQLite", rounds.Select(round => round.Sqlite), "s");
        Report.Figure("SQL Server takes", rounds.Select(round => round.SqlServer / round.Sqlite), "times as long");
    }

    // The last column is the time of publishing.
    private static IEnumerable<string> Untimed(string path) => File.ReadLines(path).Select(line => line[..line.LastIndexOf(',')]);
}
