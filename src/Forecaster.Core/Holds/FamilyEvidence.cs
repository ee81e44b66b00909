using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>
/// What a region's parent, siblings and predecessors say about a count that has jumped. Each test takes the new count, and then the count
/// that it jumped from.
/// </summary>
/// <param name="IsWrong">Whether the parent's own count is consistent only with the count before the jump.</param>
/// <param name="IsRight">Whether the others lost what the region gained, or gained what it lost.</param>
/// <param name="SharedFault">The fault that the count shares with its siblings', or null.</param>
internal sealed record FamilyEvidence(
    Func<Count, Count, bool> IsWrong, Func<Count, Count, bool> IsRight, Func<Count, Count, FamilyFault?> SharedFault)
{
    public static FamilyEvidence None { get; } = new((_, _) => false, (_, _) => false, (_, _) => null);

    /// <summary>The declared changes that gave the region its ground, earliest first.</summary>
    public IReadOnlyList<NewGround> Changes { get; init; } = [];

    /// <summary>The evidence on one sex or age group. It may jump when the ground changes, and nothing else is known of it.</summary>
    public FamilyEvidence ForGroups => None with { Changes = [.. Changes.Select(change => change with { Contradiction = _ => null })] };

    /// <summary>The latest change that lies between an earlier count, if there is one, and a later.</summary>
    public NewGround? ChangeBetween(Count? earlier, Count later) =>
        Changes.LastOrDefault(change => change.LastYear < later.Year && !(earlier?.Year > change.LastYear));
}

/// <summary>A declared change of a region's boundaries.</summary>
/// <param name="LastYear">The last year of the old boundaries.</param>
/// <param name="Contradiction">Gives the people on the old ground if a later count cannot be a share of them, and otherwise null.</param>
internal sealed record NewGround(int LastYear, Func<Count, Count?> Contradiction);
