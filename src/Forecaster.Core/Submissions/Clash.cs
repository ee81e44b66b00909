using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>
/// Detects a clash: two sources that use one region code for different places. The sign is that they differ both in its name and in its
/// size. The thresholds are judgements.
/// </summary>
internal static class Clash
{
    // Two sources' counts of the same population differ by less than this factor, times the yearly growth for each year between them.
    private const double PeopleFactor = 1.1;
    private const double AllowedYearlyGrowth = 1.03;

    // Cases are compared only within a year, since an outbreak may lie between two.
    private const double CasesFactor = 1.5;
    private const double MinDifference = 10;

    /// <summary>
    /// Whether the entries clash with the stored region. Once a source has clashed, it goes on clashing until it uses the stored name or
    /// somebody confirms its counts.
    /// </summary>
    public static bool Exists(RegionEntries entries, RegionRecord record, string? source)
    {
        if (record.Name is null || entries.Confirmed is not null || (entries.Name is { } name && IsSame(name, record.Name)))
        {
            return false;
        }

        return record.Details.DisputedSources.Contains(source ?? "")
            || (IsRenamedByAnother(entries, record, source) && SizesDiffer(entries.Counts, record.Counts));
    }

    public static bool IsRenamedByAnother(RegionEntries entries, RegionRecord record, string? source) =>
        entries.Name is [_, ..] name && record.Name is { } stored && source != record.Details.NameSource && !IsSame(name, stored);

    public static string Note(RegionEntries entries, RegionRecord record) =>
        $"clash: {UserText.Quote(record.Region)} is {UserText.Quote(record.Name!)} to "
        + (record.Details.NameSource is { } first ? $"source {UserText.Quote(first)}" : "an earlier submission")
        + $", and this source seems to mean another place by that code{(entries.Name is [_, ..] name ? $", {UserText.Quote(name)}" : "")}. "
        + "Its counts are held, and its name, parent and models are not applied. Undo it and use another code, or else confirm the region";

    private static bool IsSame(string a, string b) => a == b || RegionKey.Of(a) == RegionKey.Of(b);

    private static bool SizesDiffer(List<Count> sent, RegionCounts stored)
    {
        var undisputed = stored.Current.Where(one => one.Report.Trust != Trust.Disputed).Select(one => one.Count).ToList();
        if (Years.Totals(sent, Indicators.Population) is [.., var last] && Years.Totals(undisputed, last.Indicator) is [_, ..] people)
        {
            // The three nearest stored years must all differ, since any one of them may itself be an error.
            return people.OrderBy(one => Math.Abs(one.Year - last.Year)).Take(3)
                .All(one => Differ(one, last, PeopleFactor * Math.Pow(AllowedYearlyGrowth, Math.Abs(one.Year - last.Year))));
        }

        var pairs = sent.Join(undisputed, one => one.Cell, one => one.Cell, (a, b) => Differ(a, b, CasesFactor)).ToList();
        return 2 * pairs.Count(differ => differ) > pairs.Count;
    }

    private static bool Differ(Count a, Count b, double factor) =>
        Math.Abs(a.Value - b.Value) > MinDifference && Math.Max(a.Value, b.Value) > factor * Math.Min(a.Value, b.Value);
}
