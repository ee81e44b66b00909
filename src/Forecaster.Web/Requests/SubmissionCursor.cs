using Forecaster.Core;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Submissions;

namespace Forecaster.Web.Requests;

/// <summary>
/// Where the list of submissions goes on. <c>before</c> is a time, which a caller may also give by itself.
/// <c>after</c> says which of the submissions that arrived at that very time have been given already.
/// </summary>
internal static class SubmissionCursor
{
    public static string? Link(HttpRequest request, int limit, SubmissionPosition? last) => last is var (receivedAt, key)
        ? $"{request.Path}?limit={limit}&before={Instant.ToOffset(receivedAt).UtcDateTime:O}&after={PageCursor.Write(key)}"
        : null;

    /// <returns>Null where the list starts from the newest.</returns>
    /// <exception cref="InputException">The time is not one, or no link has the cursor.</exception>
    public static SubmissionPosition? Read(string? before, string? after)
    {
        if (string.IsNullOrEmpty(before))
        {
            return string.IsNullOrEmpty(after) ? null : throw PageCursor.Invalid();
        }

        var key = string.IsNullOrEmpty(after) ? ""
            : Guid.TryParse(PageCursor.Fields(after, 1)[0], out var given) ? given.ToString()
            : throw PageCursor.Invalid();
        return new SubmissionPosition(Instant.From(SubmissionParser.ParseTime(nameof(before), before)), key);
    }
}
