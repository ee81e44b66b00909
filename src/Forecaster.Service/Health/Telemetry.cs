using System.Diagnostics;
using System.Diagnostics.Metrics;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Storage;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Health;

/// <summary>The service's metrics and traces. <c>docs/monitoring.md</c> lists them.</summary>
internal sealed class Telemetry : IDisposable
{
    public const string Name = "Forecaster";

    private readonly Meter meter = new(Name);
    private readonly Counter<long> submissions;
    private readonly Counter<long> measurements;
    private readonly Counter<long> events;
    private readonly Histogram<double> runDuration;

    public Telemetry(TimeProvider clock)
    {
        submissions = meter.CreateCounter<long>("forecaster.submissions", description: "Submissions, by outcome.");
        measurements = meter.CreateCounter<long>("forecaster.measurements", description: "Entries of submissions, by outcome.");
        events = meter.CreateCounter<long>("forecaster.events", description: "Events sent, by whether any queue took them.");
        runDuration = meter.CreateHistogram<double>("forecaster.run.duration", "s", "From the start of a run to its end.");
        Gauge("forecaster.outbox.backlog", null, "Events not yet sent.", status => status.OutboxBacklog);
        Gauge("forecaster.outbox.age", "s", "Of the oldest event not yet sent.", status => Math.Abs(Age(status.OldestEventAt) ?? 0));
        Gauge("forecaster.kept_messages", null, "Refused messages that await an operator.", status => status.KeptMessages);
        Gauge("forecaster.held_counts", null, "Suspect counts that are left out of the forecasts.", status => status.HeldCounts);
        Gauge("forecaster.last_run.age", "s", "Since a run last completed.", status => Age(status.LastCompletedRun?.CompletedAt));
        Gauge("forecaster.last_run.failed_series", null, "Series that the last run could not forecast.", s => s.LastCompletedRun?.Failed);
        meter.CreateObservableGauge(
            "forecaster.run.overdue", () => Overdue.TotalSeconds, "s", "How long a run has been due and has not started.");
        meter.CreateObservableGauge("forecaster.ready", () => IsReady ? 1 : 0, description: "1 while /health/ready answers 200.");

        double? Age(DateTime? time) => (Instant.From(clock.GetUtcNow()) - time)?.TotalSeconds;
    }

    public static ActivitySource Traces { get; } = new(Name);

    /// <summary>What the gauges report. It is read from the store, so every worker gives the same figures.</summary>
    public StoreStatus? Status { get; set; }

    public bool IsReady { get; set; }

    public TimeSpan Overdue { get; set; }

    /// <summary>
    /// Starts the counters at zero. Prometheus's rate() misses the first increment of a time series that appears with it.
    /// </summary>
    public void Start()
    {
        Add(submissions, 0, "accepted");
        Add(submissions, 0, "refused");
        Add(submissions, 0, "deferred");
        Add(measurements, 0, "rejected");
        CountEvents("forecast.published", 0, 0);
    }

    public void Count(SubmissionProcessed receipt)
    {
        Add(submissions, 1, receipt.Error is null ? "accepted" : "refused");
        Add(measurements, receipt.Added, "added");
        Add(measurements, receipt.Revised, "revised");
        Add(measurements, receipt.Unchanged, "unchanged");
        Add(measurements, receipt.Rejected.Count, "rejected");
    }

    /// <summary>Counts duplicate submissions. Their entries are not counted again.</summary>
    public void CountRepeats(int number) => Add(submissions, number, "repeated");

    /// <summary>Counts an attempt that failed through the service's own fault, and left the submission to be tried again.</summary>
    public void CountDeferred() => Add(submissions, 1, "deferred");

    public void Count(RunRow completed) => runDuration.Record((completed.CompletedAt - completed.StartedAt)?.TotalSeconds ?? 0);

    public void CountEvents(string kind, int routed, int unrouted)
    {
        events.Add(routed, new("kind", kind), new("outcome", "routed"));
        events.Add(unrouted, new("kind", kind), new("outcome", "unrouted"));
    }

    public void Dispose() => meter.Dispose();

    private static void Add(Counter<long> counter, long number, string outcome) =>
        counter.Add(number, new KeyValuePair<string, object?>("outcome", outcome));

    private void Gauge(string name, string? unit, string description, Func<StoreStatus, double?> read)
    {
        meter.CreateObservableGauge(name, Observe, unit, description);

        IEnumerable<Measurement<double>> Observe() => Status is { } status && read(status) is { } value ? [new(value)] : [];
    }
}
