using System.Net;
using System.Net.Http.Json;
using Forecaster.Contracts;

namespace Forecaster.Worker.Tests.EndToEnd.Harness;

/// <summary>For each round of the fault test, a slip that stays held, one that is confirmed, and a submission that is undone.</summary>
/// <param name="regions">How many there are, named r0, r1 and so on.</param>
internal sealed class Mistakes(int regions, int rounds, int lastYear)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(20) };

    public IEnumerable<Submission> All => Enumerable.Range(0, rounds).SelectMany(Of);

    /// <summary>The counts that they leave in the end, as one would send them in the first place.</summary>
    public IEnumerable<Measurement> Remaining =>
        Enumerable.Range(0, rounds).SelectMany(round => new[] { Slip(round, 0), Slip(round, 1) with { Confirmed = true } });

    /// <summary>The round's own, and the last round's again, as if they were redelivered.</summary>
    public IEnumerable<Submission> ToSend(int round) => round == 0 ? Of(0) : Of(round).Concat(Of(round - 1));

    /// <summary>Confirms and undoes while a fault falls, so it may or may not take effect.</summary>
    public async Task TryMendAsync(string url, int round)
    {
        Task mending = Task.WhenAll(Enumerable.Range(0, round + 1).TakeLast(2).SelectMany(one => Mend(url, one)));
        await mending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    /// <summary>One at a time, since each new connection to Babelfish takes seconds to warm up.</summary>
    public async Task MendAsync(string url)
    {
        foreach (var mending in Enumerable.Range(0, rounds).SelectMany(round => Mend(url, round)))
        {
            // A conflict says that the count was confirmed before.
            Assert.Contains(await mending, new[] { HttpStatusCode.OK, HttpStatusCode.Conflict });
        }
    }

    private static async Task<HttpStatusCode> PostAsync(string address, object body)
    {
        using var response = await Http.PostAsJsonAsync(address, body);
        return response.StatusCode;
    }

    private IEnumerable<Task<HttpStatusCode>> Mend(string url, int round)
    {
        yield return PostAsync($"{url}/v1/confirmations", new { Slip(round, 1).Region, Slip(round, 1).Year });
        yield return PostAsync($"{url}/v1/submissions/undo", new { SubmissionId = $"undone-{round}" });
    }

    private Submission[] Of(int round) =>
    [
        new() { Id = $"slips-{round}", Measurements = [Slip(round, 0), Slip(round, 1)] },
        new()
        {
            Id = $"undone-{round}",
            Measurements = [Slip(round, 2), Slip(round, 2) with { Region = $"mistyped-{round}" }],
            Models = [new(Slip(round, 2).Region, null, "logistic-linear")],
        },
    ];

    private Measurement Slip(int round, int kind) => new($"r{((3 * round) + kind) % regions}", "population", lastYear + 1, 105_000);
}
