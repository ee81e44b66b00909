using Forecaster.Core.Counts;
using Forecaster.Core.Holds;

namespace Forecaster.Core.Diagnostics;

/// <summary>
/// A reason not to take a forecast at face value. Every reader of the forecast sees its warnings,
/// so none has a figure or the name of another region, which the reader may have no right to.
/// </summary>
/// <param name="Kind">A <see cref="WarningKind"/>.</param>
internal abstract record Warning(string Kind)
{
    /// <summary>Called only at publication. Nothing reads the words back.</summary>
    public string Words() => this switch
    {
        HeldCounts { Counts: 1 } held => $"the count for {held.FirstYear} is {HeldCounts.Consequence}",
        HeldCounts held when held.FirstYear == held.LastYear => $"{held.Counts} counts for {held.FirstYear} are {HeldCounts.Consequence}",
        HeldCounts held => $"{held.Counts} counts for {held.FirstYear} to {held.LastYear} are {HeldCounts.Consequence}",
        SurprisingCount count => $"it rests on the count for {count.Year}, which is surprising",
        FaultyFamilyCounts { Fault: var fault } => $"it rests on its family's counts for {fault.Year}, which {fault.Words()}",
        LargerThanParent => "it has far more people than its parent's own count",
        SmallerThanChild => "a region within it has far more people than its own count",
        Stale => "its counts ended long before its neighbours'",
        PartsRedrawn parts =>
            $"some of its parts stop in {parts.LastOldYear} as others start or swell, so one side is left out; declare which regions ended",
        PartAdded => "a part has its first count and no other has made room for it, so people may be counted twice",
        PartIsWhole =>
            "one of its parts is the sum of the others year after year, and is left out; make that one their parent, or take it away",
        PartUnreplaced => "a part has ended, and a successor has no later count under this parent",
        PartAwaitsSuccessors => "it rests on the old regions, where boundaries have changed and not all the successors are counted yet",
        PredecessorUndeclared => "it seems to have taken in a neighbour whose counts have stopped, and whose end has not been declared",
        PartEnded => "a part has ended with no successor, so it covers less ground than before; declare any regions that took its place",
        PartsAhead parts => $"it leaves out parts whose counts go past {parts.Origin}, as with a mistyped year",
        PartsFailed => "it leaves out parts that could not be forecast",
        PartsOrphaned => "it leaves out regions whose parent has ended: give them another",
        Assumes own => $"it assumes {own.Statement}",
        AncestorAssumes above => "it adds up to a region above it, which assumes its "
            + Assumed.Describe(above.Assumptions, withValues: false),
        RelativeAssumes => "it adds up with another region of its family, which has assumptions",
        Intervenes change => $"it rests on the {change.Model} model, with {change.Rates} changed from {change.FirstYear} on. "
            + $"The effect is the model's, and no finding of the counts: {change.Caveat}",
        AssumptionUnmet => "an assumption cannot be met beside those of the regions within it",
        AssumptionLacksPart unused => $"its assumption for {Assumed.YearsOf(unused.Assumptions)} is not used, since the sum lacks a part",
        RatesLackAges => "its assumed rates are not used, since a region within it is not under cohort",
        HeldAssumptions held =>
            $"its assumption for {Assumed.YearsOf(held.Assumptions)} is left out until confirmed or corrected: {held.Doubt.Words()}",
        InRegionsWithin within => $"in {within.Regions} region{(within.Regions == 1 ? "" : "s")} within it, {within.Summary}",
        _ => throw new NotSupportedException($"{GetType().Name} has no words."),
    };

    public sealed record HeldCounts(int Counts, int FirstYear, int LastYear) : Warning(WarningKind.Held)
    {
        public const string Consequence = "suspect, and left out until confirmed or corrected";
    }

    public sealed record SurprisingCount(int Year) : Warning(WarningKind.Flagged);

    public sealed record FaultyFamilyCounts(FamilyFault Fault) : Warning(WarningKind.Flagged);

    public sealed record LargerThanParent() : Warning(WarningKind.Flagged);

    public sealed record SmallerThanChild() : Warning(WarningKind.Flagged);

    public sealed record Stale() : Warning(WarningKind.Stale);

    public sealed record PartsRedrawn(int LastOldYear) : Warning(WarningKind.Boundary);

    public sealed record PartAdded() : Warning(WarningKind.Boundary);

    public sealed record PartIsWhole() : Warning(WarningKind.Boundary);

    public sealed record PartUnreplaced() : Warning(WarningKind.Boundary);

    public sealed record PartAwaitsSuccessors() : Warning(WarningKind.Boundary);

    public sealed record PredecessorUndeclared() : Warning(WarningKind.Boundary);

    public sealed record PartEnded() : Warning(WarningKind.Boundary);

    public sealed record PartsAhead(int Origin) : Warning(WarningKind.Partial);

    public sealed record PartsFailed() : Warning(WarningKind.Partial);

    public sealed record PartsOrphaned() : Warning(WarningKind.Partial);

    public sealed record Assumes(EquatableList<Assumed> Assumptions) : Warning(WarningKind.Conditional)
    {
        public string Statement => Assumed.Describe(Assumptions, withValues: true);
    }

    /// <param name="Assumptions">Their indicators and years are told, and never their values.</param>
    public sealed record AncestorAssumes(EquatableList<Assumed> Assumptions) : Warning(WarningKind.Conditional);

    public sealed record RelativeAssumes() : Warning(WarningKind.Conditional);

    /// <param name="Rates">Their names alone, since the values may be those of a region above.</param>
    /// <param name="Caveat">What the counts cannot determine of those rates.</param>
    public sealed record Intervenes(string Model, string Rates, int FirstYear, string Caveat) : Warning(WarningKind.Conditional);

    public sealed record AssumptionUnmet() : Warning(WarningKind.Conditional);

    public sealed record AssumptionLacksPart(EquatableList<Assumed> Assumptions) : Warning(WarningKind.Partial);

    public sealed record RatesLackAges() : Warning(WarningKind.Partial);

    public sealed record HeldAssumptions(EquatableList<Assumed> Assumptions, AssumptionDoubt Doubt) : Warning(WarningKind.Held);

    /// <summary>A parent's forecast depends on those of some regions within it that have warnings of one kind.</summary>
    public sealed record InRegionsWithin(string Kind, int Regions) : Warning(Kind)
    {
        public string Summary => Kind switch
        {
            WarningKind.Held => "a suspect count is left out",
            WarningKind.Flagged => "the forecast rests on a surprising count",
            WarningKind.Stale => "the counts ended long ago",
            WarningKind.Boundary => "the boundaries seem to have been redrawn",
            WarningKind.Conditional => "the forecast rests on an assumption",
            _ => "a part is left out of the sum",
        };
    }
}
