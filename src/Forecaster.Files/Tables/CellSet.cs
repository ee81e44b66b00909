using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Tables;

/// <summary>The series and years that a file has given so far, at one bit a year, so that millions of rows fit.</summary>
internal sealed class CellSet
{
    // Years are kept 64 to a word, counted back from here, so that a recent series needs only one.
    private const int Epoch = 2048;

    private readonly Dictionary<string, int> regions = [];
    private readonly Dictionary<(string Indicator, Sex? Sex, string? Age, string? Part), int> groups = [];
    private readonly Dictionary<(int Region, int Group, int Word), ulong> years = [];
    private ((int, int, int) Place, ulong Word) open;
    private (string? Spelling, int Id) lastRegion;
    private ((string, Sex?, string?, string?) Key, int Id) lastGroup;

    public int Regions => regions.Count;

    /// <summary>What two observations share if they are values of the same thing.</summary>
    public (int Region, int Group, int Year) KeyOf(in Observation observation)
    {
        var measurement = observation.Measurement;
        if (measurement.Region != lastRegion.Spelling)
        {
            lastRegion = (measurement.Region, Id(regions, RegionKey.Of(measurement.Region)));
        }

        var group = (measurement.Indicator, measurement.Sex, measurement.Age, observation.Part);
        if (group != lastGroup.Key)
        {
            lastGroup = (group, Id(groups, group));
        }

        return (lastRegion.Id, lastGroup.Id, measurement.Year);
    }

    /// <summary>False if it was there before.</summary>
    public bool Add((int Region, int Group, int Year) key)
    {
        ref var word = ref Word(key);
        var before = word;
        word |= 1UL << (Epoch - key.Year);
        return word != before;
    }

    public bool Contains((int Region, int Group, int Year) key) => (Word(key) & (1UL << (Epoch - key.Year))) != 0;

    // A series' years mostly come one after another, so its word is kept at hand.
    private ref ulong Word((int Region, int Group, int Year) key)
    {
        var place = (key.Region, key.Group, (Epoch - key.Year) >> 6);
        if (place != open.Place)
        {
            years[open.Place] = open.Word;
            open = (place, years.GetValueOrDefault(place));
        }

        return ref open.Word;
    }

    private static int Id<T>(Dictionary<T, int> ids, T key)
        where T : notnull => ids.TryAdd(key, ids.Count) ? ids.Count - 1 : ids[key];
}
