using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Tells the sender of an end or a split that may not do what was meant.</summary>
internal static class EndNotes
{
    private const int MostNotes = 20;

    /// <param name="known">By key. The submission's regions are among them, and those of their successors that exist.</param>
    public static IEnumerable<string> Of(CheckedSubmission submission, IReadOnlyDictionary<string, RegionRecord> known)
    {
        var declared = submission.Regions.Where(entries => entries.EndedIn is > 0).ToList();
        var unknown = declared.SelectMany(entries => entries.Successors ?? []).DistinctBy(RegionKey.Of)
            .Where(successor => known.GetValueOrDefault(RegionKey.Of(successor)) is null or { Details.IsRemoved: true })
            .ToList();
        var notes = submission.Regions.Where(entries => known[entries.Key].Details.EndedIn is not null)
            .SelectMany(entries => OfEnd(entries, known[entries.Key]))
            .Take(MostNotes);
        return unknown is [] ? notes : notes.Prepend(
            $"no region has the code of these successors yet: {UserText.FirstFew(unknown.ConvertAll(one => UserText.Quote(one)))}. "
            + "Sums keep the old regions until those are counted. If you gave a name, declare the end again with that region's code");
    }

    private static IEnumerable<string> OfEnd(RegionEntries entries, RegionRecord region)
    {
        var (name, end, isDeclared) = (UserText.Quote(region.Region), region.Details.EndedIn, entries.EndedIn is not null);
        var stored = isDeclared ? region.Series.Select(one => region.Counts.YearsOf(one.Indicator)?.Last ?? one.Counted?.Last ?? 0) : [];
        var last = entries.Counts.Select(count => count.Year).Concat(stored).Append(0).Max();
        if (last > end)
        {
            yield return $"{name} ended in {end}, and so gets no forecast, but has a count for {last}. "
                + "If the end is wrong, declare it again with the right last year, or with 0 to bring the region back";
        }
        else if (isDeclared && last > 0 && last < end)
        {
            yield return $"{name} is counted only to {last}, so it keeps its forecast until its own or its neighbours' counts reach {end}. "
                + $"To retract it now, declare {last} as its last year";
        }

        if (isDeclared && region.Details.Successors is not [] && region.Details.Standing.Any(one => one.Year > (end ?? 0)))
        {
            yield return $"the assumptions of {name} carry over only to a new code for the same ground. "
                + "After a merger or a split, send new ones";
        }
    }
}
