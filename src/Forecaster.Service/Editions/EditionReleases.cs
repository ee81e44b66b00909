using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Editions;
using Forecaster.Files.Submissions;
using Forecaster.Service.Publishing;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Editions;
using Forecaster.Storage.Events;

namespace Forecaster.Service.Editions;

/// <summary>
/// Takes editions from one state to the next. Each step is conditional on the state that was read, and commits with its event.
/// </summary>
internal sealed class EditionReleases(Database database, Outbox outbox, TimeProvider clock)
{
    private const int LongestReason = 1000;

    /// <exception cref="InputException">The time is not in the future.</exception>
    /// <exception cref="RefusalException">It is unknown, or is released already, or needs an override.</exception>
    public Task<ListedEdition> ReleaseAsync(string name, ReleaseRequest request, Office office, CancellationToken cancellation)
    {
        var at = request.At is null ? (DateTime?)null : Instant.From(SubmissionParser.ParseTime("at", request.At));
        var reason = request.Override is null ? null : Reason("the override", request.Override);
        if (request.Cancel ? request is not { At: null, Override: null } : at <= Now)
        {
            // A mistyped year must not release it at once.
            throw new InputException(request.Cancel ? "to cancel, give nothing else" : "that time has passed: give none to release it now");
        }

        return ChangeAsync(name, row => row switch
        {
            _ when EditionState.IsPublic(row.State) => throw Conflict(row, $"is {row.State} already"),
            _ when request.Cancel => row with { State = EditionState.Draft, ReleaseAt = null, ReleasedBy = null, OverrideReason = null },
            _ => Approved(row, reason ?? row.OverrideReason, office) with
            {
                State = at is null ? EditionState.Released : EditionState.Scheduled,
                ReleaseAt = at,
                ReleasedAt = at is null ? Now : null,
            },
        }, cancellation);
    }

    /// <summary>Releases the editions whose time has come. Any number of workers may call it at once.</summary>
    public async Task ReleaseDueAsync(CancellationToken cancellation)
    {
        foreach (var due in (await database.ReadAsync(session => session.ScheduledEditionsAsync(), cancellation)).Where(IsDue))
        {
            await ChangeAsync(due.Name, row =>
                IsDue(row) ? row with { State = EditionState.Released, ReleasedAt = Now } : row, cancellation);
        }
    }

    /// <exception cref="RefusalException">It is unknown, or is not released.</exception>
    public Task<ListedEdition> WithdrawAsync(string name, WithdrawalRequest request, Office office, CancellationToken cancellation)
    {
        var reason = Reason("a withdrawal", request.Reason);
        return ChangeAsync(name, row => row.State switch
        {
            EditionState.Released => row with
            {
                State = EditionState.Withdrawn,
                WithdrawnAt = Now,
                WithdrawnBy = office.Name,
                WithdrawalReason = reason,
            },
            EditionState.Withdrawn => throw Conflict(row, "is withdrawn already"),
            _ => throw Conflict(row, "is not released: discard it, after cancelling any time that is set for it"),
        }, cancellation);
    }

    /// <returns>The draft that is gone.</returns>
    /// <exception cref="RefusalException">It is unknown, or is no draft.</exception>
    public Task<ListedEdition> DiscardAsync(string name, CancellationToken cancellation) => WriteAsync(name, async (session, row) =>
    {
        await session.DeleteEditionAsync(row.State switch
        {
            EditionState.Draft => row,
            EditionState.Scheduled => throw Conflict(row, "is set for release: cancel that first"),
            _ => throw Conflict(row, "has been released, and is kept for ever: it can only be withdrawn"),
        });
        return row;
    }, cancellation);

    private DateTime Now => Instant.From(clock.GetUtcNow());

    private static RefusalException Conflict(EditionRow row, string cause) =>
        new(RefusalKind.Conflict, $"the edition {UserText.Quote(row.Name)} {cause}");

    private static string Reason(string what, string? text) => text?.Trim() is { Length: > 0 and <= LongestReason } reason
        ? UserText.Printable(reason)
        : throw new InputException($"{what} needs a reason, of up to {LongestReason} characters");

    private static EditionRow Approved(EditionRow row, string? reason, Office office) => row.ToListed().Summary.Obstacles switch
    {
        [] => row with { ReleasedBy = office.Name },
        _ when reason is not null => row with { ReleasedBy = office.Name, OverrideReason = reason },
        var kinds => throw Conflict(
            row,
            $"has warnings of the kind {string.Join(" and ", kinds)}. Mend them and draft it again, or give an override with the reason"),
    };

    private bool IsDue(EditionRow row) => row.State == EditionState.Scheduled && row.ReleaseAt <= Now;

    private async Task<ListedEdition> ChangeAsync(string name, Func<EditionRow, EditionRow> change, CancellationToken cancellation)
    {
        var edition = await WriteAsync(name, async (session, before) =>
        {
            var after = change(before);
            await session.UpdateEditionAsync(after);
            await outbox.AddAsync(session, after.State != before.State && EditionState.IsPublic(after.State) ? [Event(after)] : []);
            return after;
        }, cancellation);
        outbox.Wake();
        return edition;
    }

    private Task<ListedEdition> WriteAsync(
        string name, Func<Session, EditionRow, Task<EditionRow>> write, CancellationToken cancellation) =>
        database.RetryAsync(
            () => database.WriteAsync(
                async session => (await write(session, await session.EditionAsync(name) ?? throw EditionReader.Unknown(name))).ToListed(),
                cancellation),
            cancellation);

    private EventRow Event(EditionRow row)
    {
        var (id, edition) = (Fingerprint.AsGuid($"{row.EditionId} {row.State}"), row.ToListed());
        return edition.WithdrawnAt is { } withdrawnAt
            ? outbox.Row(
                Topology.EditionWithdrawnKey,
                id,
                new EditionWithdrawn { EventId = id, Name = row.Name, WithdrawnAt = withdrawnAt, Reason = edition.Reason! },
                clock.GetUtcNow())
            : outbox.Row(
                Topology.EditionReleasedKey,
                id,
                new EditionReleased
                {
                    EventId = id,
                    Name = row.Name,
                    Title = edition.Summary.Title,
                    Region = edition.Summary.Region,
                    Scenarios = edition.Summary.Scenarios,
                    ReleasedAt = edition.ReleasedAt!.Value,
                    Checksum = row.Checksum,
                },
                clock.GetUtcNow());
    }
}
