using Forecaster.Core;

namespace Forecaster.Files;

/// <summary>The refusal of a file for a cell, a row or an entry that <c>--skip-unreadable</c> would leave out.</summary>
/// <param name="Cause">With its place.</param>
internal sealed record UnreadableEntry(string Cause) : IInputFault
{
    /// <summary>Whether the text seems to have been decoded in the wrong code page.</summary>
    public bool SuggestsEncoding { get; init; }

    /// <summary>False where so much would be left out that skipping would hide the cause.</summary>
    public bool SuggestsSkipping { get; init; } = true;

    public string Message => $"{Cause}. Mend it"
        + (SuggestsEncoding ? ", name the code page with --encoding" : "")
        + (SuggestsSkipping ? ", or add --skip-unreadable to leave out what cannot be read" : "");
}
