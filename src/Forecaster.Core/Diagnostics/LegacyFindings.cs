using System.Text.RegularExpressions;
using Forecaster.Contracts;

namespace Forecaster.Core.Diagnostics;

/// <summary>
/// The only place where a forecast's words are read back. Formats 1 and 2 stored a version with no <see cref="StoredFindings"/>,
/// and a stored version never changes. So the patterns here are the wording of those releases, and must not follow today's.
/// </summary>
internal static partial class LegacyFindings
{
    private const string BorrowedRatesPrefix = "those of ";

    public static StoredFindings Of(ForecastPublished version) => new(
        RestrictedNote: version.Reconciliation?.Note is { } note ? ChildrensSum().Replace(note, FitNote.CountsDiffer.Redacted) : null,
        HasBorrowedRates: version.Details?.Values.OfType<string>()
            .Any(detail => detail.StartsWith(BorrowedRatesPrefix, StringComparison.Ordinal)) == true);

    [GeneratedRegex(@"sum to \d+, and the region's is \d+")]
    private static partial Regex ChildrensSum();
}
