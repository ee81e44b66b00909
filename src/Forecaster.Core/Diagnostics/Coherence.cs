using Forecaster.Contracts;

namespace Forecaster.Core.Diagnostics;

/// <summary>
/// Whether a forecast adds up with its parent's and with its children's. Each is null where there is none to add up with.
/// </summary>
internal readonly record struct Coherence(Fit? WithParent, Fit? WithChildren, EquatableList<FitNote> Notes)
{
    /// <summary>Whether the forecast is one of the terms that sum to its parent's.</summary>
    public bool IsPartOfParent => WithParent is Fit.AddsUp or Fit.PartialSum;

    public Reconciliation? ToMessage(Audience audience) => (WithParent ?? WithChildren) is null
        ? null
        : new() { WithParent = WithParent, WithChildren = WithChildren, Note = Note(audience) };

    public string? Note(Audience audience) => Notes is [] ? null : string.Join("; ", Notes.Select(note => note.Words(audience)));
}
