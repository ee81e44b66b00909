using Forecaster.Core.Diagnostics;
using Forecaster.Service;

namespace Forecaster.Web.Security;

/// <summary>Each role may do all that the ones before it may.</summary>
internal enum Role
{
    /// <summary>It reads released and withdrawn editions, and nothing else.</summary>
    Public,
    Read,
    Submit,
    Admin,
}

/// <summary>What a caller may do, and where.</summary>
internal sealed record Caller(Role Role, Office Office)
{
    /// <inheritdoc cref="Office.Regions"/>
    public IReadOnlyList<string>? Regions => Office.Regions;

    public Audience Audience => Office.Audience;

    /// <summary>A draft may show any region, so a key to some regions reads editions as the public does.</summary>
    public bool MaySeeDrafts => Role > Role.Public && Regions is null;

    public bool MaySee(string regionKey) => Office.Owns(regionKey);
}
