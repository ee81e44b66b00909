namespace Forecaster.Web.Security;

/// <summary>Each role may do all that the ones before it may.</summary>
internal enum Role
{
    Read,
    Submit,
    Admin,
}

/// <summary>What a caller may do.</summary>
/// <param name="Regions">Keys of regions, each perhaps ending in * to stand for all that start so. Null for every region.</param>
internal sealed record Caller(Role Role, IReadOnlyList<string>? Regions = null)
{
    public bool MaySee(string regionKey) => Regions?.Any(pattern => pattern.EndsWith('*')
        ? regionKey.AsSpan().StartsWith(pattern.AsSpan()[..^1], StringComparison.Ordinal)
        : regionKey == pattern) ?? true;
}
