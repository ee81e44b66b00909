using System.Text.Json;
using Dapper;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Forecasts;
using Microsoft.Data.Sqlite;

namespace Forecaster.Worker.Tests.EndToEnd.Harness;

/// <summary>One of the mirrors in docs/examples, run as it is, which can be switched off and on.</summary>
internal sealed class ExampleMirror(string program, string[] arguments) : IDisposable
{
    private readonly TempFolder folder = new();
    private ChildProcess? process;

    public static string CSharpProgram { get; } = Path.Combine(AppContext.BaseDirectory, "Examples.dll");

    public static string Script(string name) => Path.Combine(Repository.Root, "docs", "examples", name);

    public static ExampleMirror CSharp() => new("dotnet", [CSharpProgram, "mirror"]);

    public static async Task<ExampleMirror> PythonAsync() => new(await Pika.PythonAsync(), [Script("mirror.py")]);

    public void Start(string service, string broker)
    {
        Kill();
        process = new(program, [.. arguments, folder["mirror.db"]], new Dictionary<string,
            string>
        { ["FORECASTER_URL"] = service, ["AMQP_URL"] = broker });
    }

    public void Kill() => Interlocked.Exchange(ref process, null)?.Dispose();

    /// <summary>Waits until it has just what <c>export</c> would print.</summary>
    public async Task UntilEqualToAsync(TestStore store)
    {
        await Wait.UntilAsync("the mirror has caught up once", () => process!.Output.Contains("In step"));
        await Wait.UntilAsync("the mirror equals the store", IsEqualAsync, seen: () => process!.Output);

        async Task<bool> IsEqualAsync()
        {
            await using var db = new SqliteConnection($"Data Source={folder["mirror.db"]};Pooling=False");
            var copies = (await db.QueryAsync<string>("SELECT body FROM forecasts"))
                .Select(body => JsonSerializer.Deserialize<ForecastPublished>(body, MessageJson.Options)!);
            return Content(copies).SequenceEqual(Content(store.Database.Forecasts(new())));
        }

        static IEnumerable<string> Content(IEnumerable<ForecastPublished> forecasts) => forecasts
            .Select(one => JsonSerializer.Serialize(
                one with { EventId = default, RunId = default, Sequence = null, Cursor = null, PreviousCursor = null }))
            .Order(StringComparer.Ordinal);
    }

    public void Dispose()
    {
        Kill();
        folder.Dispose();
    }
}
