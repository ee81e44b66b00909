using Forecaster.Core;
using Forecaster.Core.Editions;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Editions;

internal static class EditionRows
{
    public static Rows Of(IEnumerable<ListedEdition> editions) => new(
        [
            "name", "state", "title", "region", "scenarios", "indicators", "until", "warnings", "obstacles", "draftedAt", "draftedBy",
            "releaseAt", "releasedAt", "releasedBy", "override", "withdrawnAt", "withdrawnBy", "reason", "checksum",
        ],
        editions.Select(one => new object?[]
        {
            one.Name, one.State, one.Summary.Title, one.Summary.Region, Joined(one.Summary.Scenarios), Joined(one.Summary.Indicators),
            one.Summary.Until, one.Summary.Warnings, Joined(one.Summary.Obstacles), one.DraftedAt, one.DraftedBy, one.ReleaseAt,
            one.ReleasedAt, one.ReleasedBy, one.Override, one.WithdrawnAt, one.WithdrawnBy, one.Reason, one.Checksum,
        }))
    {
        Essentials = [["name", "state"], ["releaseAt", "releasedAt"], ["obstacles"], ["region", "scenarios", "until"], ["title"]],
    };

    public static Rows Of(IEnumerable<EditionError> errors) => new(
        ["scenario", "indicator", "level", "region", "name", "year", "value", "count", "error", "percentError", "cover80", "cover95"],
        errors.Select(one => new object?[]
        {
            one.Scenario, one.Indicator, one.Level, one.Region, one.Name, one.Year, one.Value, one.Count, one.Error, one.PercentError,
            one.Cover80, one.Cover95,
        }))
    {
        Essentials = [["scenario", "level", "region", "year", "percentError"], ["value", "count"], ["indicator"], ["name"]],
    };

    /// <summary>One line for each warning, with all the regions that have it.</summary>
    public static IEnumerable<string> WarningLines(ListedEdition edition) =>
        from same in (edition.Warnings ?? []).GroupBy(one => (one.Kind, one.Indicator, one.Scenario, one.Message), one => one.Region)
        select UserText.Printable(
            $"{same.Key.Kind}: {same.Key.Indicator} of {UserText.FirstFew([.. same])}, in {same.Key.Scenario}: {same.Key.Message}");

    private static string? Joined(IReadOnlyList<string> words) => words is [] ? null : string.Join(';', words);
}
