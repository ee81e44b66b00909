using System.Runtime.InteropServices;

namespace Forecaster.Core.Regions;

/// <summary>A region's key and its parent's, where a hierarchy needs no more than those.</summary>
internal readonly record struct RegionLink(string Key, string? Parent);

/// <summary>
/// Regions arranged by their parents. This type and <see cref="Hierarchy"/> have the only walks over regions.
/// None of them recurses, since a family may be deeper than the stack. Siblings keep the order in which they were given.
/// </summary>
internal sealed class Hierarchy<T>
{
    private readonly Func<T, string> keyOf;
    private readonly Dictionary<string, List<T>> children = [];
    private readonly List<T> roots = [];

    /// <param name="members">It is read twice.</param>
    public Hierarchy(IEnumerable<T> members, Func<T, string> keyOf, Func<T, string?> parentOf)
    {
        this.keyOf = keyOf;
        foreach (var member in members)
        {
            var siblings = parentOf(member) is { } parent
                ? CollectionsMarshal.GetValueRefOrAddDefault(children, parent, out _) ??= []
                : roots;
            siblings.Add(member);
        }

        var absentParents = children.Keys.ToHashSet();
        absentParents.ExceptWith(members.Select(keyOf));
        roots.AddRange(absentParents.SelectMany(parent => children[parent]));
    }

    /// <summary>The members that have no parent, or whose parent is not a member.</summary>
    public IReadOnlyList<T> Roots => roots;

    public IReadOnlyList<T> ChildrenOf(T parent) => children.GetValueOrDefault(keyOf(parent)) ?? (IReadOnlyList<T>)[];

    /// <summary>Every member, each after its parent. Members that form a cycle lie under no root, and are left out.</summary>
    public List<T> ParentsFirst() => Within(roots);

    public IEnumerable<T> ChildrenFirst() => Enumerable.Reverse(ParentsFirst());

    /// <summary>Some members and all their descendants, each after its parent.</summary>
    /// <param name="heads">They must lie under a root.</param>
    public List<T> Within(IEnumerable<T> heads)
    {
        var found = heads.ToList();
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(ChildrenOf(found[i]));
        }

        return found;
    }

    /// <summary>A member and its descendants as in a table of contents: each is followed at once by those within it.</summary>
    public List<(T Member, int Depth)> Outline(T head)
    {
        var (outline, waiting) = (new List<(T, int)>(), new Stack<(T Member, int Depth)>([(head, 0)]));
        while (waiting.TryPop(out var next))
        {
            outline.Add(next);
            foreach (var child in ChildrenOf(next.Member).Reverse())
            {
                waiting.Push((child, next.Depth + 1));
            }
        }

        return outline;
    }

    /// <summary>The children of each parent together, each group before the group of its parent, and the roots last.</summary>
    public IEnumerable<IReadOnlyList<T>> SiblingGroups() =>
        ChildrenFirst().Select(ChildrenOf).Where(group => group.Count > 0).Append(roots);
}

/// <inheritdoc cref="Hierarchy{T}"/>
internal static class Hierarchy
{
    public static Hierarchy<RegionRecord> Of(IEnumerable<RegionRecord> regions) => new(regions, one => one.Key, one => one.ParentKey);

    public static Hierarchy<RegionLink> Of(IEnumerable<RegionLink> links) => new(links, link => link.Key, link => link.Parent);

    /// <summary>A region and its ancestors, nearest first. It ends where it meets a cycle.</summary>
    public static IEnumerable<T> Lineage<T>(T? first, Func<T, T?> parentOf)
        where T : class
    {
        var seen = new HashSet<T>();
        for (var region = first; region is not null && seen.Add(region); region = parentOf(region))
        {
            yield return region;
        }
    }

    /// <inheritdoc cref="Lineage{T}"/>
    /// <param name="known">By key. The lineage ends at a parent that is not among them.</param>
    public static IEnumerable<RegionRecord> Lineage(RegionRecord? first, IReadOnlyDictionary<string, RegionRecord> known) =>
        Lineage(first, region => region.ParentKey is { } parent ? known.GetValueOrDefault(parent) : null);

    /// <summary>
    /// Walks up or down through a store, one level to a query. Each key is visited once, so it ends even if regions move between queries.
    /// </summary>
    /// <param name="visit">Reads one level, and gives the keys of the next: their parents, or their children.</param>
    public static async Task WalkAsync(IEnumerable<string> keys, Func<List<string>, Task<IEnumerable<string>>> visit)
    {
        var seen = new HashSet<string>();
        for (var level = keys.Where(seen.Add).ToList(); level is not [];)
        {
            level = [.. (await visit(level)).Where(seen.Add)];
        }
    }
}
