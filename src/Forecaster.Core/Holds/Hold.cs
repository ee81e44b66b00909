using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>A count that stands on the record, and is left out of the forecast.</summary>
/// <param name="Kept">The earlier value that is used in its place. Null where the year is taken as missing.</param>
/// <param name="Reason">It has no figure of any other region, since the reader may have no right to those.</param>
internal sealed record Hold(Count Sent, Count? Kept, string Reason)
{
    /// <summary>The counts that the models are given.</summary>
    public static IEnumerable<Count> Apply(IReadOnlyCollection<Hold> holds, IEnumerable<Count> standing)
    {
        if (holds.Count == 0)
        {
            return standing;
        }

        var byCell = holds.ToDictionary(hold => hold.Sent.Cell);

        // A model of ages can do without a year, but not without one of its groups.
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

/// <summary>What the review of a region's counts has found.</summary>
/// <param name="Holds">In the order of their cells.</param>
/// <param name="SuspectYear">That of a population count which is used, though it is probably a slip.</param>
internal sealed record HoldDecision(IReadOnlyList<Hold> Holds, int? SuspectYear = null)
{
    public static HoldDecision None { get; } = new([]);
}

/// <summary>What the other regions of a family say of a count that has leapt from the usual one.</summary>
/// <param name="IsWrong">Whether the parent's own count leaves room only for the usual one.</param>
/// <param name="IsRight">Whether the others lost what the region gained, or gained what it lost.</param>
internal sealed record FamilyEvidence(Func<Count, Count, bool> IsWrong, Func<Count, Count, bool> IsRight)
{
    public static FamilyEvidence None { get; } = new((_, _) => false, (_, _) => false);
}
