using Forecaster.Core.Counts;
using Forecaster.Core.Models.Cohort;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Names the tables by age that <c>cohort</c> cannot take, while their sender is still there to mend them.</summary>
internal static class TableNotes
{
    private const int Most = 20;

    /// <param name="records">By key, with the submission recorded. A table of people is known to be bad once they are corrected.</param>
    public static IEnumerable<string> Of(CheckedSubmission submission, IReadOnlyDictionary<string, RegionRecord> records) =>
        submission.Regions.Where(entries => entries.Key != submission.MayContinue)
            .Select(entries => Of(entries, records[entries.Key]))
            .OfType<string>()
            .Take(Most);

    private static string? Of(RegionEntries entries, RegionRecord region)
    {
        var fault = region.IsUnderCohort ? region.Find(Indicators.Population)!.Failure : null;
        return (fault ?? RatesFault(entries, region)) is { } cause
            ? $"{UserText.Quote(region.Region)} has a table that cohort cannot use until it is completed or mended: {cause}"
            : null;
    }

    // Rates may be for a year that is not yet counted, or for the regions within this one, and then no series has read them.
    private static string? RatesFault(RegionEntries entries, RegionRecord region)
    {
        if (!entries.Counts.Exists(count => count.IsGroup && CohortModel.Kind.Rates.Contains(count.Indicator)))
        {
            return null;
        }

        try
        {
            var years = entries.Counts.Select(count => count.Year).ToHashSet();
            foreach (var year in new Years([.. region.Counts.ToArray().Where(count => !count.IsWithdrawn && years.Contains(count.Year))]))
            {
                _ = (FertilitySchedule.Of(year), MortalitySchedule.Of(year));
            }

            return null;
        }
        catch (InputException exception)
        {
            return exception.Message;
        }
    }
}
