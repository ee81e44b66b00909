namespace Forecaster.Core.Diagnostics;

/// <summary>Why a parent's children do not add up to it, or which of them it leaves out.</summary>
internal abstract record FitNote
{
    /// <summary>Called only at publication. Nothing reads the words back.</summary>
    public string Words(Audience audience) => this switch
    {
        NoCountToCompare => "the region or a child has no count of its whole in its last year, so they cannot be compared",
        CountsDiffer counts when audience == Audience.SomeRegions => $"the children's counts for {counts.Year} {CountsDiffer.Redacted}",
        CountsDiffer counts => FormattableString.Invariant(
            $"the children's counts for {counts.Year} sum to {counts.ChildrensSum:0}, and the region's is {counts.OwnCount:0}"),
        EndedEarlier ended => $"leaves out {ended.Share} children, whose counts end before {ended.Origin}",
        OtherOrigins others => $"the counts of {others.Share} children do not end in {others.Origin}",
        ShortHorizon child => $"a child is forecast only to {child.LastYear}, so they add up only until then",
        SumLacksForecasts sum => $"{sum.Share} children left out for lack of a forecast",
        SumOmitsOverlap sum => $"{sum.Share} children left out as others seem to cover the same ground",
        SumOmitsOtherOrigins sum => $"{sum.Share} children left out as their counts do not end in {sum.Origin}",
        RestsOnEnded ended => $"{ended.Share} children ended and not published, but taken in until their successors are counted",
        SumOfPartialSums sum => $"{sum.Share} children only partly summed",
        SumHasLateChildren sum => $"{sum.Share} children last counted in {sum.LastCounted}, so the sum ends a year early",
        SumEndsEarly sum => $"{sum.Share} children forecast only to {sum.LastYear}, so the sum ends there",
        _ => throw new NotSupportedException($"{GetType().Name} has no words."),
    };

    public sealed record NoCountToCompare : FitNote;

    /// <param name="ChildrensSum">It is redacted, since it may give away the count of a child that the reader has no right to.</param>
    public sealed record CountsDiffer(int Year, double ChildrensSum, double OwnCount) : FitNote
    {
        public const string Redacted = "do not sum to the region's";
    }

    public sealed record ShortHorizon(int LastYear) : FitNote;

    /// <summary>A note that is true of some of the children.</summary>
    public abstract record OfChildren(ChildShare Share) : FitNote;

    public sealed record EndedEarlier(ChildShare Share, int Origin) : OfChildren(Share);

    public sealed record OtherOrigins(ChildShare Share, int Origin) : OfChildren(Share);

    public sealed record SumLacksForecasts(ChildShare Share) : OfChildren(Share);

    public sealed record SumOmitsOverlap(ChildShare Share) : OfChildren(Share);

    public sealed record SumOmitsOtherOrigins(ChildShare Share, int Origin) : OfChildren(Share);

    public sealed record RestsOnEnded(ChildShare Share) : OfChildren(Share);

    public sealed record SumOfPartialSums(ChildShare Share) : OfChildren(Share);

    public sealed record SumHasLateChildren(ChildShare Share, int LastCounted) : OfChildren(Share);

    public sealed record SumEndsEarly(ChildShare Share, int LastYear) : OfChildren(Share);
}

/// <summary>So many of a parent's children, out of all of them.</summary>
internal readonly record struct ChildShare(int Children, int All)
{
    public override string ToString() => $"{Children} of {All}";
}
