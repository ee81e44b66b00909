namespace Forecaster.Contracts;

/// <summary>What an office sends to <see cref="Topology.MeasurementsQueue"/>. One of the lists must have an entry.</summary>
public sealed record Submission
{
    /// <summary>With <see cref="Source"/>, makes it safe to send the submission again.</summary>
    public string? Id { get; init; }

    public string? Source { get; init; }

    /// <summary>Orders revisions: the later report wins. Without one, the time of arrival stands in.</summary>
    public DateTimeOffset? ReportedAt { get; init; }

    /// <summary>The file that it was read from, for the list of submissions.</summary>
    public string? FileName { get; init; }

    /// <summary>The same on all the parts of one sending of a file, and new for each sending. They are listed and undone as one.</summary>
    public string? PartOf { get; init; }

    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    public IReadOnlyList<RegionDescription> Regions { get; init; } = [];

    public IReadOnlyList<ModelAssignment> Models { get; init; } = [];

    public IReadOnlyList<Assumption>? Assumptions { get; init; }
}

/// <summary>Gives a region a name, a parent or an end. A field left out keeps its stored value, and an empty one clears it.</summary>
public sealed record RegionDescription(string Region)
{
    public string? Name { get; init; }

    public string? Parent { get; init; }

    /// <summary>The region's last year. Its forecasts are retracted, and it leaves the sums. 0 clears it.</summary>
    public int? EndedIn { get; init; }

    /// <summary>The regions that took its place, and start from its growth. It needs <see cref="EndedIn"/>.</summary>
    public IReadOnlyList<string>? Successors { get; init; }
}

/// <summary>Chooses the model of a series.</summary>
/// <param name="Indicator">May be left out: the model then takes the indicators it was made for, or else <c>population</c>.</param>
public sealed record ModelAssignment(string Region, string? Indicator, string Model)
{
    /// <summary>Numbers or text, by the names that <c>forecaster models</c> lists.</summary>
    public IReadOnlyDictionary<string, object>? Parameters { get; init; }

    /// <summary>How many years the series is forecast, from 1 to 100. Left out, it follows the service's setting.</summary>
    public int? Horizon { get; init; }

    /// <summary>
    /// It is for the region and every region that lies within it now. Each series then keeps its model if <see cref="Model"/> is empty, and
    /// its horizon if only a model is given. With neither, each follows the service's horizon again.
    /// </summary>
    public bool? Within { get; init; }
}
