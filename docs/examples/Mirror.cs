using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using Dapper;
using Forecaster.Contracts;
using Microsoft.Data.Sqlite;

namespace Examples;

/// <summary>
/// A copy of every current forecast in a SQLite file. It can be stopped for any time, and survives a restore of the service's store.
/// Call one method at a time.
/// </summary>
/// <param name="service">Has the service's address, and the API key if one is needed.</param>
internal sealed class Mirror(string path, HttpClient service) : IDisposable
{
    private readonly SqliteConnection db = Open(path);

    /// <summary>That of the last change that was applied. It is empty at first.</summary>
    public string Cursor => db.ExecuteScalar<string>("SELECT cursor FROM position") ?? "";

    /// <summary>Applies an event if it is the next. Any other is a repeat, or has come out of turn and is left to catching up.</summary>
    public void Take(ForecastPublished forecast)
    {
        if (forecast.PreviousCursor == Cursor)
        {
            using var transaction = db.BeginTransaction();
            Apply([forecast], forecast.Cursor!);
            transaction.Commit();
        }
    }

    /// <summary>One transaction, so that nobody who reads the copy sees half of a reload.</summary>
    public async Task CatchUpAsync()
    {
        await using var transaction = db.BeginTransaction();
        for (var more = true; more;)
        {
            var page = await ReadPageAsync();
            Apply(page.Items, page.Cursor);
            more = page.More;
        }

        await transaction.CommitAsync();
    }

    public void Dispose() => db.Dispose();

    private static SqliteConnection Open(string path)
    {
        var db = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path }.ConnectionString);
        db.Open();
        db.Execute("CREATE TABLE IF NOT EXISTS forecasts (region TEXT, indicator TEXT, body TEXT, PRIMARY KEY (region, indicator))");
        db.Execute("CREATE TABLE IF NOT EXISTS position (id INTEGER PRIMARY KEY, cursor TEXT)");
        return db;
    }

    private async Task<Page> ReadPageAsync()
    {
        using var response = await service.GetAsync($"v1/changes?limit=1000&after={Uri.EscapeDataString(Cursor)}");
        if (response.StatusCode != HttpStatusCode.Gone)
        {
            return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Page>())!;
        }

        // The store has been restored, so what was read from it before may never have happened.
        await db.ExecuteAsync("DELETE FROM forecasts");
        return new Page([], Cursor: "", More: true);
    }

    private void Apply(IEnumerable<ForecastPublished> forecasts, string cursor)
    {
        foreach (var forecast in forecasts)
        {
            // A region is the same whatever its case. A forecast with no points is a retraction.
            var region = forecast.Region.Normalize(NormalizationForm.FormKC).ToUpperInvariant();
            db.Execute(
                forecast.Points.Count > 0
                    ? "REPLACE INTO forecasts VALUES (@region, @Indicator, @body)"
                    : "DELETE FROM forecasts WHERE region = @region AND indicator = @Indicator",
                new { region, forecast.Indicator, body = JsonSerializer.Serialize(forecast, JsonSerializerOptions.Web) });
        }

        db.Execute("REPLACE INTO position VALUES (1, @cursor)", new { cursor });
    }

    private sealed record Page(List<ForecastPublished> Items, string Cursor, bool More);
}
