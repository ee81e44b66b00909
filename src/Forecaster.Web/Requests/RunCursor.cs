using System.Globalization;
using Forecaster.Core;
using Forecaster.Storage.Runs;

namespace Forecaster.Web.Requests;

/// <summary>The cursor of the list of runs.</summary>
internal static class RunCursor
{
    private const string TimeFormat = "yyyyMMddHHmmssffffff";

    public static string? Link(HttpRequest request, RunPosition? last) => last is var (startedAt, runId)
        ? PageCursor.Link(request, startedAt.ToString(TimeFormat, CultureInfo.InvariantCulture), runId)
        : null;

    /// <returns>Null where there is no cursor.</returns>
    /// <exception cref="InputException">No link has it.</exception>
    public static RunPosition? Read(string? cursor) => string.IsNullOrEmpty(cursor) ? null
        : PageCursor.Fields(cursor, 2) is [var time, var id]
            && DateTimeOffset.TryParseExact(time, TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var start)
            && Guid.TryParse(id, out var runId)
            ? new RunPosition(Instant.From(start), runId.ToString())
            : throw PageCursor.Invalid();
}
