using System.IO.Compression;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>
/// The forecasts of siblings in a tenth of the room, so that a family of a million fits in memory.
/// What they have in common is kept once, as patterns, and each one's own names and numbers are kept as compressed bytes.
/// </summary>
internal sealed class PackedSiblings(byte[] bytes, int count, RegionDetails[] details, SeriesForecast[] patterns)
{
    private static readonly RegionRecord Nowhere = new("", "");

    /// <returns>Null where any has a failure, an assumption, a departure, or sexes and ages.</returns>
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
                var pattern = one with { Region = Nowhere, Forecast = one.Forecast with { Years = [] }, History = [] };
                Write(writer, Place(patterns, pattern with { LastCount = null, PreviousCount = null }));
                Write(writer, one);
            }
        }

        return new PackedSiblings(Compress(stream), siblings.Count, [.. details.Keys], [.. patterns.Keys]);
    }

    /// <summary>By key.</summary>
    public List<RegionForecasts> Unpack()
    {
        using var reader = new BinaryReader(new BufferedStream(new DeflateStream(new MemoryStream(bytes), CompressionMode.Decompress)));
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

    private static bool IsPlain(RegionForecasts region) => region is { Failures: [], Departure: null, Region.Details.Assumptions: [] }
        && region.Forecasts.All(one => one.Forecast.Ages is null);

    private static byte[] Compress(MemoryStream plain)
    {
        using var compressed = new MemoryStream();
        using (var deflate = new DeflateStream(compressed, new ZLibCompressionOptions { CompressionLevel = 2 }))
        {
            plain.WriteTo(deflate);
        }

        return compressed.ToArray();
    }

    private static int Place<T>(OrderedDictionary<T, int> known, T pattern)
        where T : notnull
    {
        known.TryAdd(pattern, 0, out var place);
        return place;
    }

    private static void Write(BinaryWriter writer, SeriesForecast one)
    {
        WriteCount(writer, one.LastCount ?? double.NaN);
        WriteCount(writer, one.PreviousCount ?? double.NaN);
        Write(writer, one.Forecast.Years.Length, one.History.Length);
        foreach (var year in one.Forecast.Years)
        {
            writer.Write(year.Distribution);
            WriteCount(writer, year.Value == year.Distribution.Median ? double.NaN : year.Value);

            foreach (var whole in (ReadOnlySpan<long?>)[year.Whole, year.Alone, year.Population, year.Unreconciled, year.Unconditional])
            {
                WriteNear(writer, whole, year.Value);
            }
        }

        // Standard errors serve only pooling, which is done before anything is packed.
        foreach (var count in one.History)
        {
            Write(writer, (2 * (one.Origin - count.Year)) + (count.IsBreak ? 1 : 0));
            WriteCount(writer, count.Value);
        }
    }

    private static SeriesForecast Read(BinaryReader reader, SeriesForecast pattern, RegionRecord region)
    {
        var (last, previous) = (ReadCount(reader), ReadCount(reader));
        var (years, history) = (new YearForecast[Read(reader)], new YearlyTotal[Read(reader)]);
        for (var i = 0; i < years.Length; i++)
        {
            var (distribution, value) = (reader.ReadDistribution(), ReadCount(reader));
            value = double.IsNaN(value) ? distribution.Median : value;
            years[i] = new YearForecast(distribution, value)
            {
                Whole = ReadNear(reader, value).GetValueOrDefault(),
                Alone = ReadNear(reader, value),
                Population = ReadNear(reader, value),
                Unreconciled = ReadNear(reader, value),
                Unconditional = ReadNear(reader, value),
            };
        }

        for (var i = 0; i < history.Length; i++)
        {
            var (back, isBreak) = Math.DivRem((int)Read(reader), 2);
            history[i] = new(pattern.Origin - back, ReadCount(reader), isBreak == 1);
        }

        return pattern with
        {
            Region = region,
            Forecast = pattern.Forecast with { Years = years },
            History = history,
            LastCount = double.IsNaN(last) ? null : last,
            PreviousCount = double.IsNaN(previous) ? null : previous,
        };
    }

    // Most are whole numbers, which take few bytes. They are written plus two, with 0 for no number, and 1 before any other double.
    private static void WriteCount(BinaryWriter writer, double value)
    {
        var isWhole = double.IsInteger(value) && value is >= 0 and <= Distribution.Largest;
        Write(writer, isWhole ? (long)value + 2 : double.IsNaN(value) ? 0 : 1);
        if (!isWhole && !double.IsNaN(value))
        {
            writer.Write(value);
        }
    }

    private static double ReadCount(BinaryReader reader) => Read(reader) switch
    {
        0 => double.NaN,
        1 => reader.ReadDouble(),
        var whole => whole - 2,
    };

    private static void Write(BinaryWriter writer, params ReadOnlySpan<long> numbers)
    {
        foreach (var number in numbers)
        {
            writer.Write7BitEncodedInt64(number);
        }
    }

    private static long Read(BinaryReader reader) => reader.Read7BitEncodedInt64();

    // The difference from the value is small, and so takes few bytes. Its sign goes in the lowest bit, and 0 stands for no number.
    private static void WriteNear(BinaryWriter writer, long? whole, double value) =>
        Write(writer, whole - (long)Math.Round(value) is { } difference ? (2 * Math.Abs(difference)) + (difference < 0 ? 0 : 1) : 0);

    private static long? ReadNear(BinaryReader reader, double value) =>
        Read(reader) is > 0 and var code ? (long)Math.Round(value) + (code % 2 == 0 ? -(code / 2) : code / 2) : null;
}
