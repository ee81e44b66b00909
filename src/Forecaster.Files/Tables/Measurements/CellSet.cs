using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>The series and years that a file has given so far, at one bit a year, so that millions of rows fit.</summary>
internal sealed class CellSet
{
    // Years are kept 64 to a word, counted back from here, so that a recent series needs only one.
    private const int Epoch = 2048;

    // Neighbouring regions mostly have the same series and years, so they share an entry.
    private const int RegionsInPage = 16;

    private readonly Dictionary<string, int> regions = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Indicator, Sex? Sex, string? Age, string? Part), int> groups = [];
    private readonly Dictionary<(int Page, int Group, int Word), ulong[]> years = [];
    private ((int, int, int) Place, ulong[]? Words) open;
    private (string? Spelling, int Id) lastRegion;
    private ((string, Sex?, string?, string?) Key, int Id) lastGroup;

    public int Regions => regions.Count;

    /// <summary>Two regions that differ only by a stop or by markup at the ends, if there are any.</summary>
    public (string Odd, string Plain)? LookAlikes() => regions.Keys
        .Where(region => region is [.., '.' or ',' or ';' or ':' or '*' or '>' or '"' or '\''])
        .Select(region => (Odd: region, Plain: Phrase.Clean(region).Trim(".,;:*\"'".ToCharArray())))
        .Where(pair => pair.Plain != pair.Odd && regions.ContainsKey(pair.Plain))
        .Cast<(string, string)?>().FirstOrDefault();

    /// <summary>What two counts share if they are values of the same thing.</summary>
    public (int Region, int Group, int Year) KeyOf(CountCell count)
    {
        var region = count.Region.Region;
        if (region != lastRegion.Spelling)
        {
            // In ASCII the comparer does all that a key would, without making one.
            lastRegion = (region, Id(regions, Ascii.IsValid(region) ? region.Trim() : RegionKey.Of(region)));
        }

        var group = (count.Indicator, count.Sex, count.Age, count.Part);
        if (group != lastGroup.Key)
        {
            lastGroup = (group, Id(groups, group));
        }

        return (lastRegion.Id, lastGroup.Id, count.Year);
    }

    /// <summary>False if it was there before.</summary>
    public bool Add((int Region, int Group, int Year) key)
    {
        ref var word = ref Word(key);
        var before = word;
        word |= 1UL << (Epoch - key.Year);
        return word != before;
    }

    /// <summary>Adds a count with all its later years, unless any of them is there already.</summary>
    public bool TryAddAll(CountCell count)
    {
        var key = KeyOf(count);
        foreach (var later in count.Later)
        {
            if (Contains(key with { Year = later.Year }))
            {
                return false;
            }
        }

        if (!Add(key))
        {
            return false;
        }

        foreach (var later in count.Later)
        {
            Add(key with { Year = later.Year });
        }

        return true;
    }

    public bool Contains((int Region, int Group, int Year) key) => (Word(key) & (1UL << (Epoch - key.Year))) != 0;

    // A series' years mostly come one after another, so its page is kept at hand.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong Word((int Region, int Group, int Year) key)
    {
        var place = (key.Region / RegionsInPage, key.Group, (Epoch - key.Year) >> 6);
        if (place != open.Place || open.Words is null)
        {
            open.Place = place;
            open.Words = CollectionsMarshal.GetValueRefOrAddDefault(years, place, out _) ??= new ulong[RegionsInPage];
        }

        return ref open.Words[key.Region % RegionsInPage];
    }

    private static int Id<T>(Dictionary<T, int> ids, T key)
        where T : notnull
    {
        ref var id = ref CollectionsMarshal.GetValueRefOrAddDefault(ids, key, out var isKnown);
        return isKnown ? id : id = ids.Count - 1;
    }
}
