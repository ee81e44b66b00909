namespace Forecaster.Core.Counts;

/// <summary>A value that an office has fixed for a future year. It is stored as JSON, so its names must never change.</summary>
/// <param name="Value">The assumed value. It has no meaning if the assumption is withdrawn.</param>
internal sealed record Assumed(string Indicator, int Year, double Value)
{
    public const string TotalFertility = "total-fertility-rate";
    public const string LifeExpectancy = "life-expectancy";
    public const string NetMigration = "net-migration";

    /// <summary>A withdrawn assumption stays on record, so that an older report cannot bring it back.</summary>
    public bool IsWithdrawn { get; init; }

    /// <summary>When it was reported. Of two assumptions for the same indicator and year, the one reported later applies.</summary>
    public DateTime At { get; init; }

    /// <summary>When somebody vouched for it. Null where nobody has.</summary>
    public DateTime? ConfirmedAt { get; init; }

    /// <summary>
    /// Whether the indicator is a demographic rate, which the <c>cohort</c> model takes as an input. An assumption of any other indicator
    /// fixes the value of a forecast.
    /// </summary>
    public static bool IsRate(string indicator) => indicator is TotalFertility or LifeExpectancy or NetMigration;

    public bool IsOfSameThing(Assumed other) => (Indicator, Year) == (other.Indicator, other.Year);

    public string Describe() => $"{Indicator} of {UserText.Number(Value)} in {Year}";
}
