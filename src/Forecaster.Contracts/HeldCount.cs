namespace Forecaster.Contracts;

/// <summary>A count that is left out of the forecast until it is confirmed or corrected, or a later count agrees with it.</summary>
public sealed record HeldCount
{
    public required string Region { get; init; }

    public required string Indicator { get; init; }

    public required int Year { get; init; }

    /// <summary>With <see cref="Age"/>, set where the count is that of one group.</summary>
    public Sex? Sex { get; init; }

    public string? Age { get; init; }

    /// <summary>Absent where a withdrawal is held.</summary>
    public double? Value { get; init; }

    /// <summary>The earlier value that the forecast uses in its place. Absent where the year is taken as missing.</summary>
    public double? Kept { get; init; }

    public required string Reason { get; init; }

    /// <summary>True where it is an assumed value for a future year, and not a count. Absent otherwise.</summary>
    public bool? IsAssumption { get; init; }
}
