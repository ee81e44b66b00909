using System.Collections.ObjectModel;
using Forecaster.Core.Holds;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Review;

internal sealed record FamilyFaultRow
{
    public required string ParentKey { get; init; }
    public required string Indicator { get; init; }
    public int Year { get; init; }
    public int ComparedYear { get; init; }

    public FamilyYear ToFamilyYear() => new(ParentKey, Indicator, Year);
}

/// <summary>A fault that nobody has settled yet.</summary>
/// <param name="Members">The keys of the children whose counts have it and are not confirmed, in order.</param>
/// <param name="Sum">Of those counts.</param>
internal sealed record OpenFault(string ParentKey, FamilyFault Fault, IReadOnlyList<string> Members, double Sum);

/// <summary>
/// The years in which a family's counts have shown a fault. A row only says where to look, so correcting, confirming or undoing the counts
/// settles the fault with nothing more to write.
/// </summary>
internal static class FamilyFaultStore
{
    private const string Columns = "parent_key, indicator, year, compared_year";

    private const string InsertSql = $"""
        INSERT INTO family_faults ({Columns}) SELECT {Columns} FROM @family_fault_rows r
        WHERE NOT EXISTS (SELECT 1 FROM family_faults f
            WHERE f.parent_key = r.parent_key AND f.indicator = r.indicator AND f.year = r.year AND f.compared_year = r.compared_year)
        """;

    private const string ListSql = $"SELECT DISTINCT {Columns} FROM family_faults WHERE @parentKey IS NULL OR parent_key = @parentKey";

    public static Task AddFamilyFaultsAsync(this Session session, IEnumerable<FoundFault> faults) => session.ExecuteForAsync(
        InsertSql,
        faults.Where(found => found.Parent is not null).Select(found => new FamilyFaultRow
        {
            ParentKey = found.Parent!,
            Indicator = found.Fault.Indicator,
            Year = found.Fault.Year,
            ComparedYear = found.Fault.ComparedYear,
        }));

    /// <param name="parentKey">Null for all families.</param>
    public static async Task<List<OpenFault>> OpenFaultsAsync(this Session session, string? parentKey = null)
    {
        var (rows, relatives) = (await session.QueryAsync<FamilyFaultRow>(ListSql, new { parentKey }), new Relatives());
        rows.ForEach(row => relatives.FaultIn(row.ToFamilyYear(), row.ComparedYear));
        await relatives.LoadWantedAsync(new StoredRegions(session), ReadOnlyDictionary<string, RegionRecord>.Empty);
        return
        [
            .. rows.OrderByDescending(row => row.ComparedYear).Select(Open).OfType<OpenFault>()
                .DistinctBy(one => (one.ParentKey, one.Fault.Indicator, one.Fault.Year)),
        ];

        OpenFault? Open(FamilyFaultRow row)
        {
            var (found, children) = (relatives.FaultIn(row.ToFamilyYear(), row.ComparedYear), relatives.Children(row.ToFamilyYear())!);
            return found?.Members.Except(children.Confirmed).Order(StringComparer.Ordinal).ToList() is [_, ..] members
                ? new(row.ParentKey, found.Fault, members, members.Sum(key => children.Totals[key].Value))
                : null;
        }
    }
}
