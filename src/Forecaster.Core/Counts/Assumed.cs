using System.Text.Json.Serialization;
using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>A value that an office has fixed for a future year. It is stored as JSON, so its names must never change.</summary>
/// <param name="Value">The assumed value, or factor. It has no meaning if the assumption is withdrawn.</param>
internal sealed record Assumed(string Indicator, int Year, double Value)
{
    public const string TotalFertility = "total-fertility-rate";
    public const string LifeExpectancy = "life-expectancy";
    public const string NetMigration = "net-migration";

    /// <summary>For a group of the population, or for one sex's life expectancy.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Sex? Sex { get; init; }

    /// <summary>For a group of the population, as <see cref="AgeGroup"/> spells it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Age { get; init; }

    /// <summary>Whether <see cref="Value"/> multiplies what the forecast would otherwise use.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsFactor { get; init; }

    /// <summary>Null where it belongs to the main forecast.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Scenario { get; init; }

    /// <summary>Whether it was made for the region under its former code. Any that is sent for the new code replaces it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsInherited { get; init; }

    /// <summary>A withdrawn assumption stays on record, so that an older report cannot bring it back.</summary>
    public bool IsWithdrawn { get; init; }

    /// <summary>When it was reported. Of two assumptions with the same <see cref="Subject"/>, the one reported later applies.</summary>
    public DateTime At { get; init; }

    /// <summary>When somebody vouched for it. Null where nobody has.</summary>
    public DateTime? ConfirmedAt { get; init; }

    /// <summary>What it is about. A region has one assumption for each.</summary>
    [JsonIgnore]
    public (int Year, string Indicator, Sex? Sex, string? Age, string? Scenario) Subject => (Year, Indicator, Sex, Age, Scenario);

    /// <summary>
    /// Whether it changes a disease model's rate from its year on. Outside a scenario those names are indicators like any.
    /// </summary>
    [JsonIgnore]
    public bool IsIntervention => Scenario is not null && Interventions.IsRate(Indicator);

    /// <summary>The same as the cell of a count, so that the two can be listed together.</summary>
    [JsonIgnore]
    public Count Cell => new(Indicator, Year, 0) { Sex = Sex, Age = AgeGroup.TryParse(Age, out var age) ? age : null };

    /// <summary>Whether it is of a part of the population.</summary>
    [JsonIgnore]
    public bool IsGroup => Indicator == Indicators.Population && (Sex is not null || Age is not null);

    /// <summary>Such as <c>female 0-4</c>.</summary>
    [JsonIgnore]
    public string GroupWords => $"{Sex?.ToWord()} {Age}".Trim();

    /// <summary>
    /// Whether the indicator is a demographic rate, which the <c>cohort</c> model takes as an input. An assumption of any other indicator
    /// fixes the value of a forecast.
    /// </summary>
    public static bool IsRate(string indicator) => indicator is TotalFertility or LifeExpectancy or NetMigration;

    /// <summary>Some assumptions in words. Those by sex and age may be thousands, so only their years are told.</summary>
    /// <param name="withValues">False for a reader who may have no right to them.</param>
    public static string Describe(IEnumerable<Assumed> all, bool withValues)
    {
        var byKind = all.ToLookup(one => one.IsGroup);
        var words = byKind[false].Select(one => one.Describe(withValues)).Distinct();
        return string.Join(", ", byKind[true].Any() ? words.Append($"population by sex or age in {YearsOf(byKind[true])}") : words);
    }

    /// <summary>Their years, each once. A long run of them is told by its ends.</summary>
    public static string YearsOf(IEnumerable<Assumed> all)
    {
        var years = all.Select(one => one.Year).Distinct().Order().ToList();
        return years.Count > 3 && years[^1] - years[0] == years.Count - 1 ? $"{years[0]} to {years[^1]}" : string.Join(", ", years);
    }

    public bool SaysTheSameAs(Assumed other) =>
        (Subject, Value, IsFactor, IsWithdrawn) == (other.Subject, other.Value, other.IsFactor, other.IsWithdrawn);

    /// <param name="otherwise">What the forecast would use without it.</param>
    public double ValueGiven(double otherwise) => IsFactor ? Value * otherwise : Value;

    public Assumption ToMessage(string region) => new(region, Indicator, Year, IsFactor ? null : Value)
    {
        Sex = Sex,
        Age = Age,
        Factor = IsFactor ? Value : null,
        Confirmed = ConfirmedAt is not null,
        Scenario = Scenario,
    };

    private string Describe(bool withValue)
    {
        var amount = !withValue ? "" : IsFactor ? $" times {UserText.Number(Value)}" : $" of {UserText.Number(Value)}";
        return $"{GroupWords} {Indicator}{amount} in {Year}".TrimStart();
    }
}
