using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Runs;

/// <summary>Cuts a run into parts of about a given number of regions. Each family stays whole.</summary>
internal static class PartPlan
{
    // The roots are read a page at a time, since a million keys at once would take 50 MB.
    private const int PartsInPage = 16;

    private const string RootsSql = """
        SELECT region_key FROM regions WHERE parent_key IS NULL AND region_key > @afterKey
        ORDER BY region_key OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string ParentsSql = """
        SELECT p.region_key, p.parent_key, c.children
        FROM (SELECT parent_key, COUNT(*) AS children FROM regions WHERE parent_key IS NOT NULL GROUP BY parent_key) c
        JOIN regions p ON p.region_key = c.parent_key
        """;

    /// <summary>Ranges of keys that take in every root.</summary>
    public static async Task<List<RunPartRow>> PartsForAllAsync(this Session session, string runId, int size)
    {
        var parts = new List<RunPartRow>();
        await foreach (var roots in session.CutAsync(session.AllRootsAsync(PartsInPage * size), size))
        {
            parts.Add(new() { RunId = runId, Part = parts.Count, AfterKey = parts.LastOrDefault()?.LastKey ?? "", LastKey = roots[^1] });
        }

        return parts;
    }

    /// <summary>Lists of the roots whose families some changed regions bear on.</summary>
    public static async Task<List<RunPartRow>> PartsForChangedAsync(this Session session, string runId, int size, HashSet<string> changed)
    {
        if (changed.Count == 0)
        {
            return [];
        }

        // A successor starts from its predecessors' counts, through any number of changes, and an end takes effect once successors are
        // counted. So families that a change of boundaries links are due together.
        var successions = (await new StoredRegions(session).BoundaryChangesAsync()).All;
        var rootOf = await session.RootsOfAsync(changed.Concat(successions.SelectMany(one => new[] { one.Predecessor, one.Successor })));
        var linked = successions.Select(one => (Old: rootOf(one.Predecessor), New: rootOf(one.Successor))).Distinct()
            .SelectMany(roots => new[] { roots, (Old: roots.New, New: roots.Old) }).ToLookup(roots => roots.Old, roots => roots.New);
        var due = new List<string>();
        await Hierarchy.WalkAsync(changed.Select(rootOf), roots =>
        {
            due.AddRange(roots);
            return Task.FromResult(roots.SelectMany(root => linked[root]));
        });
        return await session.CutAsync(due.Order(StringComparer.Ordinal).ToAsyncEnumerable(), size)
            .Select((roots, i) => new RunPartRow { RunId = runId, Part = i, Roots = ChangeLog.Join(roots) })
            .ToListAsync();
    }

    private static IAsyncEnumerable<string> AllRootsAsync(this Session session, int page) =>
        session.PagesAsync<string>(RootsSql, page, (last, limit) => new { afterKey = last ?? "", limit });

    private static async IAsyncEnumerable<List<string>> CutAsync(this Session session, IAsyncEnumerable<string> roots, int size)
    {
        var parents = await session.QueryAsync<(string Key, string? Parent, int Children)>(ParentsSql);
        var hierarchy = new Hierarchy<(string Key, string? Parent, int Children)>(parents, one => one.Key, one => one.Parent);
        var descendants = hierarchy.Roots.ToDictionary(root => root.Key, root => hierarchy.Within([root]).Sum(one => one.Children));
        var (part, regions) = (new List<string>(), 0);
        await foreach (var root in roots)
        {
            part.Add(root);
            regions += 1 + descendants.GetValueOrDefault(root);
            if (regions >= size)
            {
                yield return part;
                (part, regions) = ([], 0);
            }
        }

        if (part is not [])
        {
            yield return part;
        }
    }
}
