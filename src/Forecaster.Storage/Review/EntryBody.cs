using System.Text.Json;
using System.Text.Json.Serialization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Storage.Review;

/// <summary>A submission's entries for a region, as the JSON in <c>region_entries</c>. Its names must never change.</summary>
internal sealed record EntryBody(
    string Region, string? Name, string? Parent, int? EndedIn, IReadOnlyList<string>? Successors,
    List<EntryBody.Assignment>? Models, List<EntryBody.Line>? Counts, List<Assumed>? Assumptions, List<SeriesYear>? Unconfirmed,
    DateTime? RankedAt)
{
    private static readonly JsonSerializerOptions Options =
        new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    /// <param name="withParent">False where the parent was rejected.</param>
    /// <param name="rejectedAssumptions">Their places in the submission.</param>
    public static string Write(RegionEntries entries, bool withParent = true, IReadOnlySet<int>? rejectedAssumptions = null)
    {
        var lines = new Dictionary<(Count Pattern, bool Confirmed), Line>();
        Line? line = null;
        (Count, bool) last = default;
        foreach (var count in entries.Counts)
        {
            var kind = (count with { Year = 0, Value = 0 }, entries.Confirmed?.Contains(count) == true);
            if (line is null || (kind != last && !lines.TryGetValue(kind, out line)))
            {
                lines[kind] = line =
                    new(count.Indicator, count.Sex, count.Age?.ToString(), count.Status, count.StandardError, kind.Item2, [], []);
            }

            last = kind;
            line.Years.Add(count.Year);
            line.Values.Add(count.Value);
        }

        var models = entries.Assignments.ConvertAll(one =>
            new Assignment(one.Indicator, one.Choice.Kind.Name, one.Choice.Settings, one.Choice.Horizon));
        var body = new EntryBody(
            entries.Region, entries.Name, withParent ? entries.Parent : null, entries.EndedIn, entries.Successors,
            models is [] ? null : models, lines.Count == 0 ? null : [.. lines.Values],
            entries.Assumptions?.Where(one => rejectedAssumptions?.Contains(one.Index) != true).Select(one => one.Assumed).ToList(),
            entries.Unconfirmed, entries.RankedAt);
        return JsonSerializer.Serialize(body, Options);
    }

    public static RegionEntries Read(string key, string json)
    {
        var body = JsonSerializer.Deserialize<EntryBody>(json, Options)!;
        var entries = new RegionEntries(key, body.Region)
        {
            Name = body.Name,
            Parent = body.Parent,
            EndedIn = body.EndedIn,
            Successors = body.Successors,
            Assumptions = body.Assumptions?.Index().ToList(),
            RankedAt = body.RankedAt,
            Unconfirmed = body.Unconfirmed,
            Confirmed = body.Counts?.FindAll(line => line.Confirmed) is [_, ..] sure ? [.. sure.SelectMany(one => one.ToCounts())] : null,
        };
        entries.Counts.AddRange(body.Counts?.SelectMany(line => line.ToCounts()).Order(Count.CellOrder).ToList() ?? []);
        entries.Assignments.AddRange(body.Models?.Select(one =>
            (one.Indicator, UnavailableModel.OrParse(one.Model, one.Parameters).WithHorizon(one.Horizon))) ?? []);
        return entries;
    }

    internal sealed record Assignment(string Indicator, string Model, string Parameters, int? Horizon);

    /// <summary>Counts that differ only in their years and values.</summary>
    internal sealed record Line(
        string Indicator, Sex? Sex, string? Age, MeasurementStatus Status, double StandardError, bool Confirmed, List<int> Years,
        List<double> Values)
    {
        public IEnumerable<Count> ToCounts() => Years.Zip(Values, (year, value) => new Count(Indicator, year, value)
        {
            Sex = Sex,
            Age = AgeGroup.TryParse(Age, out var age) ? age : null,
            Status = Status,
            StandardError = StandardError,
        });
    }
}
