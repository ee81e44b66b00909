using Forecaster.Core.Counts;
using Forecaster.Core.Models.Cohort;
using Forecaster.Core.Models.Cohort.Filter;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>
/// Writes notes in a receipt about the tables by age that <c>cohort</c> cannot use, so that the sender learns of them at once and not at
/// the next run.
/// </summary>
internal static class TableNotes
{
    private const int MaxNotes = 20;

    /// <param name="records">
    /// The regions by key, after the submission is recorded and their filters are updated. Only that update reveals a faulty table of
    /// population.
    /// </param>
    public static IEnumerable<string> Of(CheckedSubmission submission, IReadOnlyDictionary<string, RegionRecord> records) =>
        submission.Regions.Where(entries => entries.Key != submission.MayContinue)
            .Select(entries => Of(entries, records[entries.Key]))
            .OfType<string>()
            .Take(MaxNotes);

    private static string? Of(RegionEntries entries, RegionRecord region)
    {
        var fault = region.IsUnderCohort ? region.Find(Indicators.Population)!.Failure : null;
        return (fault ?? RatesFault(entries, region)) is { } cause
            ? $"{UserText.Quote(region.Region)} has a table that cohort cannot use until it is completed or mended: {cause}"
            : null;
    }

    // Tables of rates are parsed here because no filter may have read them yet. They may be for a year whose population is not yet counted,
    // or be meant for the regions within this one.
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
