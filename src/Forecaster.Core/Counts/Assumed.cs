namespace Forecaster.Core.Counts;

/// <summary>A value that an office has fixed for a future year. It is stored as JSON, so its names must never change.</summary>
/// <param name="Value">Means nothing where it is withdrawn.</param>
internal sealed record Assumed(string Indicator, int Year, double Value)
{
    public const string TotalFertility = "total-fertility-rate";
    public const string LifeExpectancy = "life-expectancy";
    public const string NetMigration = "net-migration";

    /// <summary>A withdrawn one stays on record, so that an older report cannot bring it back.</summary>
    public bool IsWithdrawn { get; init; }

    /// <summary>When it was reported. The later of two stands.</summary>
    public DateTime At { get; init; }

    /// <summary>Whether <c>cohort</c> takes it in, where any other is a forecast's own value.</summary>
    public static bool IsRate(string indicator) => indicator is TotalFertility or LifeExpectancy or NetMigration;

    public bool IsOfSameThing(Assumed other) => (Indicator, Year) == (other.Indicator, other.Year);

    public string Describe() => $"{Indicator} of {UserText.Number(Value)} in {Year}";
}
