namespace Forecaster.Files;

/// <summary>What the user says about a file that the file does not say itself.</summary>
/// <param name="LastYear">The latest year allowed, which is next year.</param>
internal sealed record ReadOptions(int LastYear)
{
    public string? Indicator { get; init; }

    public string? Region { get; init; }
}
