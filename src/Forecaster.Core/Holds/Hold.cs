using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>A suspect count that stays on the record, but is left out of the forecast.</summary>
/// <param name="Kept">The earlier value that is used in its place. Null where the year is taken as missing.</param>
/// <param name="Reason">Why it is held. It quotes no figure of another region, since the reader may not be allowed to see those.</param>
internal sealed record Hold(Count Sent, Count? Kept, string Reason)
{
    /// <summary>The counts that the models are given: each held count is replaced by its kept value, or else dropped.</summary>
    public static IEnumerable<Count> Apply(IReadOnlyCollection<Hold> holds, IEnumerable<Count> standing)
    {
        if (holds.Count == 0)
        {
            return standing;
        }

        var byCell = holds.ToDictionary(hold => hold.Sent.Cell);

        // The cohort model can skip a year, but cannot use a table with a group missing. So a group that is held with no value to replace
        // it takes all of that year's groups with it.
        var gaps = holds.Where(hold => hold is { Sent.IsGroup: true, Kept: null })
            .Select(hold => (hold.Sent.Indicator, hold.Sent.Year))
            .ToHashSet();
        return standing.Where(count => !(count.IsGroup && gaps.Contains((count.Indicator, count.Year))))
            .Select(count => byCell.TryGetValue(count.Cell, out var hold) ? hold.Kept : count)
            .OfType<Count>();
    }

    public HeldCount ToMessage(string region) => new()
    {
        Region = region,
        Indicator = Sent.Indicator,
        Year = Sent.Year,
        Sex = Sent.Sex,
        Age = Sent.Age?.ToString(),
        Value = Sent.IsWithdrawn ? null : Sent.Value,
        Kept = Kept?.Value,
        Reason = Reason,
    };
}

/// <summary>The result of checking a region's counts for probable errors.</summary>
/// <param name="Holds">The held counts, in the order of their cells.</param>
/// <param name="SuspectYear">The year of a population count that is used, although it is probably an error.</param>
internal sealed record HoldDecision(IReadOnlyList<Hold> Holds, int? SuspectYear = null)
{
    public static HoldDecision None { get; } = new([]);

    /// <summary>The faults that its counts of people share with its siblings'.</summary>
    public IReadOnlyList<FamilyFault> Faults { get; init; } = [];
}
