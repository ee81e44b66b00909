namespace Forecaster.Core.Families;

/// <summary>Gathers the members of whole families for reconciliation, and packs those of the lowest level as they come.</summary>
/// <param name="parentKeys">Of the regions that have children.</param>
/// <param name="rootKeys">Their children would all be unpacked at once, and so are left as they are.</param>
internal sealed class GatheredFamilies(IEnumerable<string> parentKeys, IEnumerable<string> rootKeys)
{
    private readonly HashSet<string> parents = [.. parentKeys];
    private readonly HashSet<string> roots = [.. rootKeys];
    private readonly Dictionary<string, PackedMembers> packed = [];
    private readonly List<FamilyMember> loose = [];

    /// <param name="members">With all their siblings, and not yet pooled.</param>
    public void Add(IEnumerable<FamilyMember> members)
    {
        foreach (var siblings in FamilyMember.Pooled(members).GroupBy(one => one.Region.ParentKey))
        {
            var isPacked = siblings.Key is { } parent && !roots.Contains(parent)
                && !siblings.Any(one => parents.Contains(one.Region.Key))
                && PackedMembers.TryPack([.. siblings]) is { } small && packed.TryAdd(parent, small);
            loose.AddRange(isPacked ? [] : siblings);
        }
    }

    /// <inheritdoc cref="Reconciler.Reconcile"/>
    public IEnumerable<FamilyMember> Reconcile()
    {
        // A sum looks at the children of a part that has ended. And a region that moved while it was read is not among its siblings.
        var open = loose.Select(one => one.Region.ParentKey).ToHashSet();
        var members = loose.ConvertAll(one =>
            one.Region.Details.EndedIn is null && !open.Contains(one.Region.Key) && packed.Remove(one.Region.Key, out var children)
                ? one with { Children = children }
                : one);
        return Reconciler.Reconcile([.. members, .. packed.Values.SelectMany(children => children.Unpack())]);
    }
}
