using Forecaster.Contracts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>
/// Pooled siblings that have no children, in a twentieth of the room. What they have in common is kept once, as patterns,
/// and each one's own names and numbers as bytes. So a family of a million fits in memory.
/// </summary>
internal sealed class PackedMembers(byte[] bytes, int count, RegionDetails[] details, SeriesForecast[] patterns)
{
    private static readonly RegionRecord Nowhere = new("", "");

    /// <returns>Null where any has a failure, an assumption, or sexes and ages.</returns>
    public static PackedMembers? TryPack(IReadOnlyList<FamilyMember> members)
    {
        if (!members.All(IsPlain))
        {
            return null;
        }

        var (details, patterns) = (new OrderedDictionary<RegionDetails, int>(), new OrderedDictionary<SeriesForecast, int>());
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (var (region, own) in members.OrderBy(member => member.Region.Key, StringComparer.Ordinal))
        {
            writer.Write(region.Key);
            writer.Write(region.Region == region.Key ? "" : region.Region);
            writer.Write(region.Name ?? "");
            Write(writer, Place(details, region.Details with { Region = "", Name = null }));
            Write(writer, region.Version, region.StatesVersion, own.Forecasts.Count);
            foreach (var one in own.Forecasts)
            {
                var forecast = one.Forecast with { Points = [] };
                Write(writer, Place(patterns, one with { Region = Nowhere, Forecast = forecast, LastCount = null, PreviousCount = null }));
                Write(writer, one);
            }
        }

        return new PackedMembers(stream.ToArray(), members.Count, [.. details.Keys], [.. patterns.Keys]);
    }

    /// <summary>By key.</summary>
    public List<FamilyMember> Unpack()
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var members = new List<FamilyMember>(count);
        while (members.Count < count)
        {
            var (key, spelling, name) = (reader.ReadString(), reader.ReadString(), reader.ReadString());
            var own = details[Read(reader)] with { Region = spelling == "" ? key : spelling, Name = name == "" ? null : name };
            var region = new RegionRecord(key, own, (int)Read(reader)) { StatesVersion = (int)Read(reader) };
            var forecasts = new SeriesForecast[Read(reader)];
            for (var i = 0; i < forecasts.Length; i++)
            {
                forecasts[i] = Read(reader, patterns[Read(reader)], region);
            }

            members.Add(new FamilyMember(region, new RegionForecasts(forecasts, [])));
        }

        return members;
    }

    private static bool IsPlain(FamilyMember member) => member is { Own.Failures: [], Region.Details.Assumptions: [] }
        && member.Own.Forecasts.All(one => one.Forecast is { Groups: null, Points: [{ Change: null }, ..] });

    private static int Place<T>(OrderedDictionary<T, int> known, T pattern)
        where T : notnull
    {
        known.TryAdd(pattern, 0, out var place);
        return place;
    }

    // Distances from the value are small, and so take few bytes.
    private static void Write(BinaryWriter writer, SeriesForecast one)
    {
        writer.Write(one.LastCount ?? double.NaN);
        writer.Write(one.PreviousCount ?? double.NaN);
        Write(writer, one.Forecast.Points.Count);
        foreach (var (point, value) in one.Forecast.Points.Select(point => (point, point.Value)))
        {
            Write(writer, value, value - point.Lower80, point.Upper80 - value, value - point.Lower95, point.Upper95 - value);
            Write(writer, point.Year - one.Origin, (point.Alone + 1) ?? 0, (point.Population + 1) ?? 0);
        }
    }

    private static SeriesForecast Read(BinaryReader reader, SeriesForecast pattern, RegionRecord region)
    {
        var (last, previous, points) = (reader.ReadDouble(), reader.ReadDouble(), new ForecastPoint[Read(reader)]);
        for (var i = 0; i < points.Length; i++)
        {
            var value = Read(reader);
            var (lower80, upper80) = (value - Read(reader), value + Read(reader));
            var (lower95, upper95) = (value - Read(reader), value + Read(reader));
            points[i] = new ForecastPoint(pattern.Origin + (int)Read(reader), value, lower80, upper80, lower95, upper95)
            {
                Alone = Read(reader) is > 0 and var alone ? alone - 1 : null,
                Population = Read(reader) is > 0 and var people ? people - 1 : null,
            };
        }

        return pattern with
        {
            Region = region,
            Forecast = pattern.Forecast with { Points = points },
            LastCount = double.IsNaN(last) ? null : last,
            PreviousCount = double.IsNaN(previous) ? null : previous,
        };
    }

    private static void Write(BinaryWriter writer, params ReadOnlySpan<long> numbers)
    {
        foreach (var number in numbers)
        {
            writer.Write7BitEncodedInt64(number);
        }
    }

    private static long Read(BinaryReader reader) => reader.Read7BitEncodedInt64();
}
