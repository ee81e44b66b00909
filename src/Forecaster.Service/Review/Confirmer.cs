using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Flags;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;

namespace Forecaster.Service.Review;

/// <param name="Indicator">The indicator to confirm. Null for all of the region's.</param>
/// <param name="Year">The year to confirm. Null for every year with a hold or an open flag.</param>
/// <param name="Value">The value that the person saw. Only a year that still has it is confirmed.</param>
internal sealed record ConfirmRequest(string Region, string? Indicator = null, int? Year = null, double? Value = null)
{
    public bool Covers(string indicator, int year) => indicator == (Indicator ?? indicator) && year == (Year ?? year);
}

/// <summary>
/// Confirms counts and assumptions as correct, which releases their holds and closes their flags, or takes a confirmation back.
/// Confirming a parent also accepts a fault that its children's counts share. The next run publishes the result.
/// </summary>
internal sealed class Confirmer(Database database, ReviewOptions options, TimeProvider clock)
{
    private const int MostFlags = 1000;

    private delegate Task<List<Confirmation>> Attempt(Session session, string key, ConfirmRequest request, Office office);

    /// <exception cref="InputException">The region or the indicator is invalid.</exception>
    /// <exception cref="RefusalException">
    /// The region is unknown or another office's, has nothing to confirm, or has another value.
    /// </exception>
    public Task<List<Confirmation>> ConfirmAsync(ConfirmRequest request, Office office, CancellationToken cancellation) =>
        WriteAsync(ConfirmAsync, request, office, cancellation);

    /// <summary>Takes confirmations back. The regions become as they would be had those never been given.</summary>
    /// <exception cref="InputException">The region or the indicator is invalid.</exception>
    /// <exception cref="RefusalException">The region is another office's, or has no such confirmation.</exception>
    public Task<List<Confirmation>> UnconfirmAsync(ConfirmRequest request, Office office, CancellationToken cancellation) =>
        WriteAsync(UnconfirmAsync, request, office, cancellation);

    private static List<ConfirmationTarget> Choose(IEnumerable<ConfirmationTarget> all, ConfirmRequest request, string region)
    {
        var targets = all.Where(one => request.Covers(one.Year.Indicator, one.Year.Year)).ToList();
        return targets is [] ? throw new RefusalException(
                RefusalKind.Conflict,
                $"there is nothing to confirm: {UserText.Quote(region)} has no "
                + (request.Year is { } year ? $"unconfirmed count for {year}" : "held count or open flag")
                + (request.Indicator is null ? "" : $" of {request.Indicator}"))
            : request.Value is not { } seen ? targets
            : targets.FindAll(one => one.Shown.Contains(seen)) is [_, ..] unchanged ? unchanged
            : throw new RefusalException(
                RefusalKind.Conflict,
                $"nothing was confirmed: the {targets[0].Year.Indicator} of {UserText.Quote(region)} for {targets[0].Year.Year} is now "
                + $"{UserText.Number(targets[0].Shown[0])}, and not {UserText.Number(seen)}");
    }

    private static RegionEntryRow Apply(RegionRecord region, IEnumerable<ConfirmationTarget> targets, DateTime now)
    {
        var assumptions = targets.SelectMany(one => one.Assumptions).Select(one => one with { ConfirmedAt = now }).ToList();
        var entries = new RegionEntries(region.Key, region.Region) { Assumptions = assumptions is [] ? null : [.. assumptions.Index()] };
        entries.Counts.AddRange(targets.SelectMany(one => one.Counts).Order(Count.CellOrder));
        region.Confirm(entries.Counts);
        region.Details = region.Details.Confirming(assumptions);
        region.Touch();
        return new(region.Key, region.Version + 1, 0, null, EntryBody.Write(entries));
    }

    private Task<List<Confirmation>> WriteAsync(Attempt attempt, ConfirmRequest request, Office office, CancellationToken cancellation)
    {
        var key = RegionKey.Parse(request.Region);
        request = request with { Indicator = request.Indicator is null ? null : Indicators.Parse(request.Indicator) };
        return office.Owns(key)
            ? database.RetryAsync(() => database.WriteAsync(session => attempt(session, key, request, office), cancellation), cancellation)
            : throw new RefusalException(RefusalKind.Forbidden, $"This key may not confirm region {UserText.Quote(request.Region)}.");
    }

    private async Task<List<Confirmation>> ConfirmAsync(Session session, string key, ConfirmRequest request, Office office)
    {
        var faults = (await session.OpenFaultsAsync(key)).FindAll(one => one.Members.All(office.Owns));
        var records = await session.LoadRegionsAsync(faults.SelectMany(one => one.Members).Prepend(key).Distinct(), _ => Series.Replay);
        var region = records.GetValueOrDefault(key)
            ?? throw new RefusalException(RefusalKind.Unknown, $"there is no region {UserText.Quote(request.Region)}");

        // A region of format 1 has not been reviewed until a run or a submission has reached it.
        await ReviewAsync(session, records);
        var flags = await session.FlagsAsync(new(key, request.Indicator, MostFlags, _ => true));
        var targets = Choose(
            [
                .. ConfirmationTargets.OfCounts(region, request.Year, flags),
                .. ConfirmationTargets.OfAssumptions(region, request.Year, await session.HeldAssumptionsAsync()),
                .. faults.SelectMany(one => ConfirmationTargets.OfFamily(one, records)),
            ],
            request,
            region.Region);

        var now = Instant.From(clock.GetUtcNow());
        var entries = targets.GroupBy(one => one.Region).Select(own => Apply(own.Key, own, now)).ToList();
        var rows = targets.ConvertAll(one => new ConfirmationRow
        {
            RegionKey = one.Region.Key,
            Indicator = one.Year.Indicator,
            Year = one.Year.Year,
            WasHeld = one.IsHeld,
            ConfirmedAt = now,
            ConfirmedBy = office.Name,
            FamilyKey = one.FamilyKey,
        });
        await ReviewAsync(session, records);
        await session.SaveRegionsAsync(records.Values);
        await session.AddEntriesAsync(entries);
        await session.AddConfirmationsAsync(rows);
        return rows.ConvertAll(row => row.ToConfirmation(records[row.RegionKey].Region));
    }

    private async Task<List<Confirmation>> UnconfirmAsync(Session session, string key, ConfirmRequest request, Office office)
    {
        var now = Instant.From(clock.GetUtcNow());
        var rows = (await session.StandingConfirmationsAsync(key))
            .Where(row => request.Covers(row.Indicator, row.Year) && office.Owns(row.RegionKey))
            .Select(row => row with { UndoneAt = now, UndoneBy = office.Name })
            .ToLookup(row => row.RegionKey);
        if (rows.Count == 0)
        {
            throw new RefusalException(
                RefusalKind.Conflict,
                $"there is no such confirmation of {UserText.Quote(request.Region)} to take back. "
                + "If the count was sent as confirmed, undo that submission");
        }

        var versions = await session.VersionsAsync(rows.Select(own => own.Key));
        await session.AddEntriesAsync(
            versions.Select(region => new RegionEntryRow(region.RegionKey, region.Version + 1, 0, null, Body(rows[region.RegionKey]))));
        await session.ReviewAndReplaceAsync(await session.RebuildAsync([.. rows.Select(own => own.Key)], now), options);
        await session.MarkUndoneAsync(rows.SelectMany(own => own));
        return [.. rows.SelectMany(own => own).Select(row => row.ToConfirmation(row.Region))];

        static string Body(IEnumerable<StoredConfirmationRow> own) => EntryBody.Write(
            new(own.First().RegionKey, own.First().Region)
            {
                Unconfirmed =
                [.. own.Select(row => new SeriesYear(row.Indicator, row.Year))]
            });
    }

    private async Task ReviewAsync(Session session, Dictionary<string, RegionRecord> records)
    {
        await new HoldCheck(options.Hold).DecideAsync(new StoredRegions(session), records.Values, records);
        records.Values.AsParallel().ForAll(record => record.Correct());
    }
}
