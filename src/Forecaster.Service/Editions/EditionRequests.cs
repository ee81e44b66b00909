using System.Text.RegularExpressions;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Service.Editions;

/// <param name="Name">Letters, digits, hyphens, underscores and dots, such as 2025-based. Case does not count.</param>
/// <param name="Region">It is frozen with all within it.</param>
internal sealed partial record DraftRequest(string Name, string Region)
{
    private const int MostScenarios = 10;

    /// <summary>The default is every indicator that is forecast.</summary>
    public IReadOnlyList<string>? Indicators { get; init; }

    /// <summary>The last year. The default is as far as the last run went.</summary>
    public int? Until { get; init; }

    /// <summary>Those to freeze beside the main forecast.</summary>
    public IReadOnlyList<string>? Scenarios { get; init; }

    public string? Title { get; init; }

    /// <summary>Hides past counts of cases from 1 up to one less than this, and any that would give those away.</summary>
    public int? SuppressBelow { get; init; }

    /// <exception cref="InputException">A field is not valid.</exception>
    public void Check()
    {
        var fault = (NamePattern().IsMatch(Name ?? "") ? null
                : "an edition's name is up to 64 letters, digits, hyphens, underscores and dots, such as 2025-based")
            ?? RegionKey.Fault(Region)
            ?? (Title is null ? null : UserText.Fault("title", Title))
            ?? (SuppressBelow < 2 ? "counts can be suppressed below 2 or more" : null)
            ?? (Scenarios?.Count > MostScenarios ? $"an edition has up to {MostScenarios} scenarios" : null);
        _ = fault is null ? Horizon.CheckedUntil("until", Until) : throw new InputException(fault);
    }

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex NamePattern();
}

/// <param name="At">A time in the future, such as 2026-03-31T08:00:00Z. The default is now. It replaces a time that was set before.</param>
/// <param name="Override">Why it is released despite a held count, a failed series or a partial sum. It goes on record.</param>
/// <param name="Cancel">Takes back a release that is set for a time, so that the edition is a draft again.</param>
internal sealed record ReleaseRequest(string? At = null, string? Override = null, bool Cancel = false);

internal sealed record WithdrawalRequest(string? Reason);
