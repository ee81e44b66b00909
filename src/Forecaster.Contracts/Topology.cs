namespace Forecaster.Contracts;

/// <summary>The names that Forecaster uses on RabbitMQ.</summary>
public static class Topology
{
    /// <summary>The durable quorum queue that takes a <see cref="Submission"/>.</summary>
    public const string MeasurementsQueue = "forecaster.measurements";

    /// <summary>The topic exchange that carries every event.</summary>
    public const string EventsExchange = "forecaster.events";

    public const string SubmissionProcessedKey = "submission.processed";

    public const string RunCompletedKey = "run.completed";

    public const string MeasurementFlaggedKey = "measurement.flagged";

    public const string EditionReleasedKey = "edition.released";

    public const string EditionWithdrawnKey = "edition.withdrawn";

    /// <summary>The routing key of an indicator's forecasts. Pass <c>*</c> to bind a queue to them all.</summary>
    public static string ForecastPublishedKey(string indicator) => $"forecast.published.{indicator}";
}
