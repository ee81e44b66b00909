using Forecaster.Contracts;
using Forecaster.Service.Ingestion;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Ingestion;

/// <summary>A batch that is worked out before the last is written gets the receipt that it would have got after it.</summary>
public abstract class OverlapTests(StoreKind kind) : OnStore(kind)
{
    private static readonly Submission Family = new()
    {
        Measurements = [new("a", "population", 2019, 5000), new("b", "population", 2019, 5000)],
        Regions = [new("a") { Parent = "p" }, new("b") { Parent = "p" }],
    };

    [Fact]
    public async Task SameYear_IsARevision()
    {
        var receipt = await OverlapAsync(Population("a", 2020, 5010), Population("a", 2020, 5020));

        Assert.Equal((0, 1), (receipt.Added, receipt.Revised));
    }

    [Fact]
    public async Task SameId_IsAConflict()
    {
        var receipt = await OverlapAsync(Population("a", 2020, 5010) with { Id = "1" }, Population("b", 2020, 5020) with { Id = "1" });

        Assert.StartsWith("conflict", receipt.Error);
    }

    [Fact]
    public async Task MildLeap_IsHeldOnTheWordOfTheCountsBefore()
    {
        var relatives = new Submission { Measurements = [new("b", "population", 2020, 5000), new("p", "population", 2020, 10_000)] };

        Assert.Equal(1, (await OverlapAsync(relatives, Population("a", 2020, 8000))).Held);
    }

    [Fact]
    public async Task Assumption_ClashesWithTheOneBefore()
    {
        static Submission Assume(string region, double people) => new() { Assumptions = [new(region, "population", 2025, people)] };

        Assert.Single((await OverlapAsync(Assume("p", 9000), Assume("a", 9500))).Rejected);
    }

    private async Task<SubmissionProcessed> OverlapAsync(Submission first, Submission second)
    {
        await Worker.SubmitAsync(Family);
        var (written, now) = (new TaskCompletionSource(), Worker.Clock.GetUtcNow());
        var later = IncomingSubmission.From(second, now) with { ArrivedAt = now.UtcDateTime.AddSeconds(1) };
        var early = Worker.Ingestor.CommitAsync([later], written.Task, default);
        await Worker.SubmitAsync(first);
        written.SetResult();
        return (await early)[0].Receipt;
    }

    public sealed class OnSqlite() : OverlapTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : OverlapTests(StoreKind.SqlServer);
}
