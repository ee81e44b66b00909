using Forecaster.Contracts;

namespace Forecaster.Core.Regions;

/// <summary>
/// The forecasts of siblings in a twentieth of the room, so that a family of a million fits in memory.
/// What they have in common is kept once, as patterns, and each one's own names and numbers are kept as bytes.
/// </summary>
internal sealed class PackedSiblings(byte[] bytes, int count, RegionDetails[] details, SeriesForecast[] patterns)
{
    private static readonly RegionRecord Nowhere = new("", "");

    /// <returns>Null where any has a failure, an assumption, or sexes and ages.</returns>
    public static PackedSiblings? TryPack(IReadOnlyList<RegionForecasts> siblings)
    {
        if (!siblings.All(IsPlain))
        {
            return null;
        }

        var (details, patterns) = (new OrderedDictionary<RegionDetails, int>(), new OrderedDictionary<SeriesForecast, int>());
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (var (region, forecasts, _) in siblings.OrderBy(one => one.Region.Key, StringComparer.Ordinal))
        {
            writer.Write(region.Key);
            writer.Write(region.Region == region.Key ? "" : region.Region);
            writer.Write(region.Name ?? "");
            Write(writer, Place(details, region.Details with { Region = "", Name = null }));
            Write(writer, region.Version, region.StatesVersion, forecasts.Count);
            foreach (var one in forecasts)
            {
                var forecast = one.Forecast with { Points = [] };
                Write(writer, Place(patterns, one with { Region = Nowhere, Forecast = forecast, LastCount = null, PreviousCount = null }));
                Write(writer, one);
            }
        }

        return new PackedSiblings(stream.ToArray(), siblings.Count, [.. details.Keys], [.. patterns.Keys]);
    }

    /// <summary>By key.</summary>
    public List<RegionForecasts> Unpack()
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var siblings = new List<RegionForecasts>(count);
        while (siblings.Count < count)
        {
            var (key, spelling, name) = (reader.ReadString(), reader.ReadString(), reader.ReadString());
            var own = details[Read(reader)] with { Region = spelling == "" ? key : spelling, Name = name == "" ? null : name };
            var region = new RegionRecord(key, own, (int)Read(reader)) { StatesVersion = (int)Read(reader) };
            var forecasts = new SeriesForecast[Read(reader)];
            for (var i = 0; i < forecasts.Length; i++)
            {
                forecasts[i] = Read(reader, patterns[Read(reader)], region);
            }

            siblings.Add(new RegionForecasts(region, forecasts, []));
        }

        return siblings;
    }

    private static bool IsPlain(RegionForecasts region) => region is { Failures: [], Region.Details.Assumptions: [] }
        && region.Forecasts.All(one => one.Forecast is { Groups: null, Points: [{ Change: null }, ..] });

    private static int Place<T>(OrderedDictionary<T, int> known, T pattern)
        where T : notnull
    {
        known.TryAdd(pattern, 0, out var place);
        return place;
    }

    // Distances from the value are small, and so take few bytes. A number that may be absent is written plus one, with 0 for absent.
    private static void Write(BinaryWriter writer, SeriesForecast one)
    {
        writer.Write(one.LastCount ?? double.NaN);
        writer.Write(one.PreviousCount ?? double.NaN);
        Write(writer, one.Forecast.Points.Count);
        foreach (var (point, value) in one.Forecast.Points.Select(point => (point, point.Value)))
        {
            Write(writer, value, value - point.Lower80, point.Upper80 - value, value - point.Lower95, point.Upper95 - value);
            Write(writer, point.Year - one.Origin, (point.Alone + 1) ?? 0, (point.Population + 1) ?? 0);
            Write(writer, (point.Unreconciled + 1) ?? 0, (point.Unconditional + 1) ?? 0);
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
                Alone = ReadOptional(reader),
                Population = ReadOptional(reader),
                Unreconciled = ReadOptional(reader),
                Unconditional = ReadOptional(reader),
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

    private static long? ReadOptional(BinaryReader reader) => Read(reader) is > 0 and var number ? number - 1 : null;
}
