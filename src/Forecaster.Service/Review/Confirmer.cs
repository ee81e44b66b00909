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
internal sealed record ConfirmRequest(string Region, string? Indicator = null, int? Year = null);

/// <summary>
/// Confirms counts and assumptions as correct, which releases their holds and closes their flags. The next run publishes the result.
/// </summary>
internal sealed class Confirmer(Database database, ReviewOptions options, TimeProvider clock)
{
    /// <exception cref="InputException">The region or the indicator is invalid.</exception>
    /// <exception cref="RefusalException">The region is unknown or another office's, or has nothing to confirm.</exception>
    public Task<List<Confirmation>> ConfirmAsync(ConfirmRequest request, Office office, CancellationToken cancellation)
    {
        var key = RegionKey.Parse(request.Region);
        request = request with { Indicator = request.Indicator is null ? null : Indicators.Parse(request.Indicator) };
        return office.Owns(key)
            ? database.RetryAsync(
                () => database.WriteAsync(session => AttemptAsync(session, key, request, office), cancellation), cancellation)
            : throw new RefusalException(RefusalKind.Forbidden, $"This key may not confirm region {UserText.Quote(request.Region)}.");
    }

    /// <summary>The counts that are held, and the unconfirmed ones of the years that are flagged or asked for.</summary>
    private static List<Count> Targets(RegionRecord region, ConfirmRequest request, List<StoredFlag> flags)
    {
        var years = flags.Where(one => !one.Revised).Select(one => (one.Flag.Indicator, (int?)one.Flag.Year))
            .Concat(region.Series.SelectMany(series =>
                new[] { (series.Indicator, series.Counted?.Flagged), (series.Indicator, request.Year) }))
            .Append((Indicators.Population, region.HoldDecision.SuspectYear))
            .ToHashSet();
        var held = region.HoldDecision.Holds.Select(hold => hold.Sent).ToHashSet();
        return
        [
            .. region.Counts.Current
                .Where(one => held.Contains(one.Count)
                    || (years.Contains((one.Count.Indicator, one.Count.Year)) && !one.Count.IsWithdrawn && !region.Counts.IsConfirmed(one)))
                .Select(one => one.Count)
                .Where(count => count.Indicator == (request.Indicator ?? count.Indicator) && count.Year == (request.Year ?? count.Year)),
        ];
    }

    /// <summary>
    /// The assumptions that are held, and an unconfirmed one of the year that is asked for, which no run may have seen yet.
    /// </summary>
    private static List<(Assumed Assumed, bool IsHeld)> AssumptionTargets(
        RegionRecord region, ConfirmRequest request, List<RegionsHeldAssumption> held) =>
    [
        .. from one in region.Details.AssumedAfter(0)
           let isHeld = held.Exists(other => other.Key == region.Key && other.Held.Assumed.Subject == one.Subject)
           let isAskedFor = one.Year == request.Year && one.ConfirmedAt is null && !(region.Find(one.Indicator)?.Counted?.Last >= one.Year)
           where (isHeld || isAskedFor) && one.Indicator == (request.Indicator ?? one.Indicator) && one.Year == (request.Year ?? one.Year)
           select (one, isHeld),
    ];

    private async Task<List<Confirmation>> AttemptAsync(Session session, string key, ConfirmRequest request, Office office)
    {
        var records = await session.LoadRegionsAsync([key], _ => Series.Replay);
        var region = records.GetValueOrDefault(key)
            ?? throw new RefusalException(RefusalKind.Unknown, $"there is no region {UserText.Quote(request.Region)}");
        var (holds, source) = (new HoldCheck(options.Hold), new StoredRegions(session));

        // A region of format 1 has not been reviewed until a run or a submission has reached it.
        await holds.DecideAsync(source, HoldCheck.Screen([region]), records);
        region.Correct();
        var entries = new RegionEntries(key, region.Region);
        entries.Counts.AddRange(Targets(region, request, await session.FlagsAsync(new(key, request.Indicator, 1000, _ => true))));
        var held = region.HoldDecision.Holds.Select(hold => hold.Sent).ToHashSet();
        var now = Instant.From(clock.GetUtcNow());
        var assumptions = AssumptionTargets(region, request, await session.HeldAssumptionsAsync());
        entries.Assumptions = assumptions is [] ? null : [.. assumptions.Select(one => one.Assumed with { ConfirmedAt = now }).Index()];
        var rows = entries.Counts.Select(count => (count.Indicator, count.Year, IsHeld: held.Contains(count)))
            .Concat(assumptions.Select(one => (one.Assumed.Indicator, one.Assumed.Year, one.IsHeld)))
            .GroupBy(one => (one.Indicator, one.Year)).Select(year => new ConfirmationRow
            {
                RegionKey = key,
                Indicator = year.Key.Indicator,
                Year = year.Key.Year,
                WasHeld = year.Any(one => one.IsHeld),
                ConfirmedAt = now,
                ConfirmedBy = office.Name,
            }).ToList();
        if (rows is [])
        {
            throw new RefusalException(RefusalKind.Conflict, $"there is nothing to confirm: {UserText.Quote(region.Region)} has no "
                + (request.Year is { } year ? $"unconfirmed count for {year}" : "held count or open flag")
                + (request.Indicator is null ? "" : $" of {request.Indicator}"));
        }

        region.Confirm(entries.Counts);
        region.Details = region.Details.Confirming(entries.Assumptions?.ConvertAll(one => one.Assumed) ?? []);
        await holds.DecideAsync(source, HoldCheck.Screen([region]), records);
        region.Correct();
        await session.SaveRegionsAsync([region]);
        await session.AddEntriesAsync([new RegionEntryRow(key, region.Version + 1, 0, null, EntryBody.Write(entries))]);
        await session.AddConfirmationsAsync(rows);
        return rows.ConvertAll(row => row.ToConfirmation(region.Region));
    }
}
