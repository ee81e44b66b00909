using System.Text;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Files.Submissions;
using Forecaster.Service;
using Forecaster.Service.Editions;
using Forecaster.Service.Forecasting;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Runs;
using Forecaster.Storage.Submissions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Forecaster.Tests;

/// <summary>A worker's ingestion and runs on a real store, in this process. Its events stay in the outbox, to be looked at.</summary>
internal sealed class TestWorker : IDisposable
{
    private const string Transport = "test";

    private readonly ServiceProvider services;

    public TestWorker(TestStore store, bool hold = true) => services = new ServiceCollection()
        .AddLogging()
        .AddWork(store.Connect, Transport, new ReviewOptions(hold), new(new Schedule("0 2 * * *", "UTC"), Horizon: 5, OnlyChanged: false))
        .AddSingleton<TimeProvider>(Clock)
        .BuildServiceProvider();

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 6, 1, 0, 0, 0, TimeSpan.Zero));

    public Database Database => services.GetRequiredService<Database>();

    public ForecastRuns Runs => services.GetRequiredService<ForecastRuns>();

    public EditionDrafter Drafter => services.GetRequiredService<EditionDrafter>();

    public EditionReleases Releases => services.GetRequiredService<EditionReleases>();

    public Ingestor Ingestor => services.GetRequiredService<Ingestor>();

    /// <summary>Each count with its status, and each series with its state's bytes: all that a forecast depends on.</summary>
    public static async Task<List<string>> ContentsAsync(TestStore store)
    {
        var series = await store.QueryAsync<(string Region, string Indicator, string Model, long? Origin, byte[]? X, byte[]? P, byte[]? L)>(
            "SELECT region_key, indicator, model, origin, state, covariance, learnt FROM series WHERE origin IS NOT NULL");
        var counts = await store.QueryAsync<(string, long, string, double?, double?, string)>(
            "SELECT region_key, year, indicator, value, standard_error, status FROM counts WHERE status <> 'withdrawn'");
        var states = series.Select(s =>
            $"{s.Region} {s.Indicator} {s.Model} {s.Origin} {Convert.ToBase64String([.. s.X ?? [], .. s.P ?? [], .. s.L ?? []])}");
        return [.. states.Concat(counts.Select(count => count.ToString())).Order(StringComparer.Ordinal)];
    }

    /// <summary>Fails the test if anything is rejected, so that no test passes on entries that never arrived.</summary>
    public Task<SubmissionProcessed> SubmitAsync(Submission submission) =>
        SubmitAsync(JsonSerializer.Serialize(submission, MessageJson.Options));

    /// <inheritdoc cref="SubmitAsync(Submission)"/>
    public async Task<SubmissionProcessed> SubmitAsync(string body)
    {
        var receipt = await TrySubmitAsync(body);
        Assert.Null(receipt.Error);
        Assert.Empty(receipt.Rejected);
        return receipt;
    }

    /// <summary>For a test that expects rejections.</summary>
    public Task<SubmissionProcessed> TrySubmitAsync(Submission submission) =>
        TrySubmitAsync(JsonSerializer.Serialize(submission, MessageJson.Options));

    /// <inheritdoc cref="TrySubmitAsync(Submission)"/>
    public async Task<SubmissionProcessed> TrySubmitAsync(string body) =>
        (await Ingestor.CommitAsync([IncomingSubmission.From(Encoding.UTF8.GetBytes(body), Clock.GetUtcNow())], default))[0].Receipt;

    public Task<List<Confirmation>> ConfirmAsync(string region) =>
        services.GetRequiredService<Confirmer>().ConfirmAsync(new(region), new Office("tester"), default);

    public Task<ListedSubmission> UndoAsync(SubmissionProcessed receipt) =>
        services.GetRequiredService<Undoer>().UndoAsync(new(receipt.SubmissionId, receipt.Source), new Office("tester"), default);

    public async Task<List<HeldCount>> HoldsAsync() =>
        (await Database.ReadAsync(session => session.HeldCountsAsync(_ => true, 100_000))).Items;

    /// <summary>Runs the forecasts, a day after whatever came before.</summary>
    public async Task<RunRow> RunAsync(bool onlyChanged = false)
    {
        Clock.Advance(TimeSpan.FromDays(1));
        var run = await Runs.StartAsync(new RunRequest($"{Guid.NewGuid()}", Clock.GetUtcNow(), Horizon: 5, onlyChanged), default);
        return await Runs.FinishAsync(run!.RunId, default);
    }

    /// <summary>What a what-if gives for a series, when the model that it is sent changes nothing.</summary>
    public async Task<ForecastPublished> WhatIfAsync(string region, string indicator)
    {
        var whatIf = ActivatorUtilities.CreateInstance<WhatIf>(services);
        var unchanged = new Submission { Models = [new(region, "uncounted", "auto")] };
        return (await whatIf.ForecastAsync(RegionKey.Of(region), indicator, unchanged, null, new Office("tester"), default)).Forecast!;
    }

    public List<ForecastPublished> Forecasts(ForecastQuery? query = null) => [.. Database.Forecasts(query ?? new())];

    public Task<List<PendingEvent>> OutboxAsync() =>
        Database.ReadAsync(session => session.QueryAsync<PendingEvent>("SELECT * FROM outbox ORDER BY id"));

    public async Task<List<T>> EventsAsync<T>() =>
        [
            .. (await OutboxAsync())
                .Where(one => one.MessageType == typeof(T).Name)
                .Select(one => JsonSerializer.Deserialize<T>(one.Body, MessageJson.Options)!),
        ];

    public void Dispose() => services.Dispose();
}
