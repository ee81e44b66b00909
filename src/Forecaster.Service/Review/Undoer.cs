using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Review;

/// <param name="Source">Needed where several sources have used the id. Empty text stands for having no source.</param>
internal sealed record UndoRequest(string SubmissionId, string? Source = null);

/// <summary>
/// Undoes a submission in one transaction, by rebuilding each of its regions from the entries of all the other submissions.
/// </summary>
internal sealed class Undoer(Database database, ReviewOptions options, TimeProvider clock)
{
    private const int RegionsPerChunk = 2000;

    /// <returns>The submission as it is now listed. One that was undone before stays as it is.</returns>
    /// <exception cref="RefusalException">It is unknown, or touches another office's regions, or cannot be undone exactly.</exception>
    public Task<ListedSubmission> UndoAsync(UndoRequest request, Office office, CancellationToken cancellation) => database.RetryAsync(
        async () =>
        {
            var id = request.SubmissionId is [_, ..] ? request.SubmissionId : throw new InputException("submissionId is missing");
            var named = await database.ReadAsync(session => session.SubmissionsNamedAsync(id), cancellation);
            var (parts, now) = (Choose(named, request, office), Instant.From(clock.GetUtcNow()));
            var listed = ListedSubmission.Of(
                parts.Select(part => part.UndoneAt is null ? part with { UndoneAt = now, UndoneBy = office.Name } : part));
            return parts.FindAll(part => part.UndoneAt is null) is [_, ..] notUndone
                ? await database.WriteAsync(
                    async session =>
                        await (await UndoAsync(session, notUndone, office, now)).DescribeAsync(session, listed, office), cancellation)
                : listed;
        },
        cancellation);

    /// <summary>
    /// Chooses the stored submissions that an id means. There may be several: different senders may use one id, a submission may be undone
    /// and sent again, and a kept message may be resent.
    /// </summary>
    private static List<SubmissionRow> Choose(List<List<SubmissionRow>> named, UndoRequest request, Office office)
    {
        named = named.FindAll(parts => request.Source is null || request.Source == (parts[0].Source ?? ""));
        named = office.Scope is not null && named.FindAll(parts => parts[0].Scope == office.Scope) is [_, ..] own ? own : named;
        named = named.FindAll(parts => parts.Exists(part => part.UndoneAt is null)) is [_, ..] notUndone
            ? notUndone
            : [.. named.TakeLast(1)];
        var id = UserText.Quote(request.SubmissionId);
        var senders = named.Select(parts => parts[0]).DistinctBy(first => (first.Source, first.Scope)).ToList();
        return senders switch
        {
            [] => throw new RefusalException(
                RefusalKind.Unknown, $"there is no submission {id}{(request.Source is null ? "" : " from that source")}"),
            [_] when office.Scope is null || senders[0].Scope == office.Scope || named[0].Exists(part => part.UndoneAt is null) =>
                [.. named.SelectMany(parts => parts)],
            _ when office.Scope is not null && (senders is [_] || request.Source is not null) => throw Forbidden(),
            _ when office.Scope is not null => throw new RefusalException(RefusalKind.Conflict, $"the id {id} needs its source"),
            _ => throw new RefusalException(
                RefusalKind.Conflict,
                $"several senders have used the id {id}. "
                + $"Give {(request.Source is null ? "its source, or " : "")}one of these in its place: "
                + string.Join(", ", senders.Select(Describe))),
        };

        static string Describe(SubmissionRow first) =>
            $"{first.SubmissionKey} (source {UserText.Quote(first.Source ?? "")}, key {first.SentBy ?? "none"})";
    }

    private static RefusalException Forbidden() =>
        new(RefusalKind.Forbidden, "This key may not undo that submission, which bears on other regions than its own.");

    /// <summary>
    /// Refuses an undo that would make a cycle, because a restored parent has since been moved within its own child. It also restores any
    /// ancestor that had been removed.
    /// </summary>
    private static async Task CheckParentsAsync(Session session, List<string> moved)
    {
        var records = await session.LoadRegionsAsync(moved, _ => Series.UpToDate);
        await session.LoadAncestorsAsync(records, records.Values.Select(record => record.Parent).ToList(), _ => Series.UpToDate);
        foreach (var region in moved.Select(key => records[key]))
        {
            var ancestors = Parentage.Ancestors(region.Parent, spelling => records[RegionKey.Of(spelling)]);
            if (ancestors.Contains(region))
            {
                throw new RefusalException(
                    RefusalKind.Conflict,
                    $"it cannot be undone: {UserText.Quote(region.Parent!)} would be the parent of {UserText.Quote(region.Region)} again, "
                    + "and now lies within it. Move that region first");
            }

            foreach (var ancestor in ancestors)
            {
                ancestor.Details = ancestor.Details with { IsRemoved = false };
                ancestor.Touch();
            }
        }

        await session.SaveRegionsAsync(records.Values);
    }

    private async Task<StandingCopies> UndoAsync(Session session, List<SubmissionRow> parts, Office office, DateTime now)
    {
        var keys = await session.MarkUndoneAsync(parts, now, office.Name);
        foreach (var part in parts.Where(part => part.StoreFormat == 1))
        {
            var (regions, missingEvidence) = await FormatOne.RegionsOfAsync(session, part);
            keys.AddRange(missingEvidence is null ? regions : throw new RefusalException(
                RefusalKind.Conflict,
                $"it cannot be undone exactly: it came before the upgrade to format 2, and the store does not show {missingEvidence}. "
                + "Send the right counts instead, and the status withdrawn for those that should go"));
        }

        var (moved, mentioned) = (new List<string>(), keys.TrueForAll(office.Owns) ? keys.ToHashSet() : throw Forbidden());
        var copies = new StandingCopies();
        foreach (var chunk in keys.Distinct().Order(StringComparer.Ordinal).Chunk(RegionsPerChunk))
        {
            var rebuilt = await session.RebuildAsync(chunk, now);
            foreach (var (stored, fresh, undone) in rebuilt)
            {
                if (office.Forbids(stored.Details, fresh.Parent ?? stored.Details.InheritedParent, fresh.Details.EndedIn) is not null
                    || undone.Any(one => office.Forbids(one) is not null))
                {
                    throw Forbidden();
                }

                moved.AddRange(fresh.Parent is not null && fresh.Parent != stored.Parent ? [fresh.Key] : []);
                mentioned.UnionWith(undone.Where(one => one.Parent is [_, ..]).Select(one => RegionKey.Of(one.Parent!)));
            }

            rebuilt.ForEach(copies.Add);
            await session.ReviewAndReplaceAsync(rebuilt, options);
        }

        await CheckParentsAsync(session, moved);
        await session.RemoveIfBlankAsync(mentioned);
        return copies;
    }
}
