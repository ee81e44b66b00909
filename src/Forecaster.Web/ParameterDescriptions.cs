namespace Forecaster.Web;

/// <summary>
/// What the routes' parameters mean, for the OpenAPI document. Those for reading a file have their options' descriptions.
/// </summary>
internal static class ParameterDescriptions
{
    private static readonly Dictionary<string, string> ByName = new()
    {
        ["after"] = "Where the last page ended. Take it from that page's next address, as it is.",
        ["ages"] = "Bands of ages to give in place of the published groups, such as 0-14,15-64,65+.",
        ["all"] = "Whether to publish the unchanged forecasts too, even under OnlyChanged.",
        ["asOf"] = "Gives what was the latest at this time, such as 2026-01-31T12:00:00Z. Without an offset it is UTC.",
        ["atLeast"] = "The target: this value or more. Give either this or atMost.",
        ["atMost"] = "The target: this value or less. Give either this or atLeast.",
        ["before"] = "Only what came before this time.",
        ["by"] = "How to rank the changes, the largest first.",
        ["content"] = "forecast or counts.",
        ["descending"] = "Whether to reverse the order.",
        ["edition"] = "The name of an edition, whose frozen rows are given in place of the latest forecasts.",
        ["format"] = "The kind of file, such as csv or xlsx.",
        ["from"] = "The earlier version. The default is the one before the later.",
        ["indicator"] = "An indicator, such as population or tb-cases. A route for one series takes population if none is given.",
        ["kind"] = "Only this kind: held, failed, flagged, boundary, partial or late.",
        ["limit"] = "The most items in a page, up to 1,000. A page of forecasts by sex and age may end sooner.",
        ["name"] = "The name of an edition. Case does not count.",
        ["offset"] = "How many items to pass over.",
        ["only"] = "Only the series that are growing, shrinking or warned.",
        ["parent"] = "The code of a region whose children are wanted.",
        ["per100k"] = "Whether cases are taken for each 100,000 people.",
        ["quantiles"] = "Probabilities, such as 0.05,0.5,0.95, whose quantiles are given in place of the usual rows.",
        ["region"] = "A region's code, or its name if it has no code. Case and surrounding spaces do not count.",
        ["regionVersion"] = "Refuses the submission with 409 if the region has changed since its history gave this regionVersion.",
        ["runId"] = "The id of a run.",
        ["scenario"] = "A scenario's name. The default is main, the forecast without any.",
        ["search"] = "Words to find in codes, names and indicators, whatever the case and accents.",
        ["sort"] = "name, count, forecast, change or warnings.",
        ["source"] = "The source that sent the submission. It is needed where several have used one id.",
        ["submissionId"] = "The id of a submission, from its receipt.",
        ["to"] = "The later version. The default is the latest.",
        ["top"] = "Whether to list only the regions that have no parent.",
        ["until"] = "The year to forecast up to, in place of every horizon.",
        ["year"] = "The year of the target, or in a list of series the year whose forecasts are compared.",
    };

    /// <param name="path">Without a leading slash.</param>
    public static string? Of(string name, string? path) => (name, path) is ("after", "v1/changes")
        ? "The cursor of the last page, or of the last event that was applied. Leave it out to start from every current forecast."
        : ByName.GetValueOrDefault(name);
}
