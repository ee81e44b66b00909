using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Catches two sources that use one code for different places: they differ in its name, and in its size too.</summary>
internal static class Clash
{
    // Two offices' counts of the same people differ by less than a tenth, and a little more for each year between them.
    private const double PeopleFactor = 1.1;
    private const double GrowthInAYear = 1.03;

    // Cases are compared only within a year, since an outbreak may lie between two.
    private const double CasesFactor = 1.5;
    private const double LeastDifference = 10;

    /// <summary>Once it has begun, it lasts until the source uses the stored name, or somebody confirms its counts.</summary>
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
            // Three, as one of them may be a slip.
            return people.OrderBy(one => Math.Abs(one.Year - last.Year)).Take(3)
                .All(one => Differ(one, last, PeopleFactor * Math.Pow(GrowthInAYear, Math.Abs(one.Year - last.Year))));
        }

        var pairs = sent.Join(undisputed, one => one.Cell, one => one.Cell, (a, b) => Differ(a, b, CasesFactor)).ToList();
        return 2 * pairs.Count(differ => differ) > pairs.Count;
    }

    private static bool Differ(Count a, Count b, double factor) =>
        Math.Abs(a.Value - b.Value) > LeastDifference && Math.Max(a.Value, b.Value) > factor * Math.Min(a.Value, b.Value);
}
