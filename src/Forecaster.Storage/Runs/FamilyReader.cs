using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Runs;

/// <summary>Reads which regions lie within which. A root is a region without a parent, and its family is all that lies within it.</summary>
internal static class FamilyReader
{
    // The roots are read a page at a time, since a million keys at once would take 50 MB.
    private const int PartsInPage = 16;

    private const string RootsSql = """
        SELECT region_key FROM regions WHERE parent_key IS NULL AND region_key > @afterKey
        ORDER BY region_key OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string LinksSql = "SELECT region_key, parent_key FROM regions WHERE parent_key IS NOT NULL";

    private const string PartRootsSql = """
        SELECT region_key FROM regions WHERE parent_key IS NULL AND region_key > @AfterKey AND region_key <= @LastKey ORDER BY region_key
        """;

    private const string HeadsSql = """
        SELECT p.region_key FROM regions p
        WHERE p.parent_key IS NULL AND p.region_key > @AfterKey AND p.region_key <= @LastKey
            AND EXISTS (SELECT 1 FROM regions c WHERE c.parent_key = p.region_key)
        """;

    /// <summary>Cuts the roots into ranges that have about <paramref name="size"/> regions with their families, which stay whole.</summary>
    /// <returns>The last key of each range, in the database's order.</returns>
    public static async Task<List<string>> PartEndsAsync(this Session session, int size)
    {
        var children = (await session.QueryAsync<(string Key, string Parent)>(LinksSql)).ToLookup(link => link.Parent, link => link.Key);
        var (ends, regions, afterKey) = (new List<string>(), 0, "");
        while (await session.QueryAsync<string>(RootsSql, new { afterKey, limit = PartsInPage * size }) is [.., var last] roots)
        {
            afterKey = last;
            foreach (var root in roots)
            {
                regions += FamilySize(root, children);
                if (regions >= size)
                {
                    ends.Add(root);
                    regions = 0;
                }
            }
        }

        return regions > 0 ? [.. ends, afterKey] : ends;
    }

    /// <summary>In the database's order.</summary>
    public static Task<List<string>> RootKeysAsync(this Session session, RunPartRow part) => session.QueryAsync<string>(PartRootsSql, part);

    /// <summary>The keys of a part's roots that have children, and of all their descendants.</summary>
    public static async Task<HashSet<string>> FamilyKeysAsync(this Session session, RunPartRow part)
    {
        var keys = new HashSet<string>();
        for (var level = await session.QueryAsync<string>(HeadsSql, part); level.Count > 0;)
        {
            level = (await session.ChildKeysAsync([.. level.Where(keys.Add)])).ConvertAll(row => row.RegionKey);
        }

        return keys;
    }

    private static int FamilySize(string root, ILookup<string, string> children)
    {
        var family = new List<string> { root };
        for (var i = 0; i < family.Count; i++)
        {
            family.AddRange(children[family[i]]);
        }

        return family.Count;
    }
}
