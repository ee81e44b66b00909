using Forecaster.Core.Diagnostics;
using Forecaster.Service;

namespace Forecaster.Web.Security;

/// <summary>Each role may do all that the ones before it may.</summary>
internal enum Role
{
    Read,
    Submit,
    Admin,
}

/// <summary>What a caller may do, and where.</summary>
internal sealed record Caller(Role Role, Office Office)
{
    /// <inheritdoc cref="Office.Regions"/>
    public IReadOnlyList<string>? Regions => Office.Regions;

    public Audience Audience => Regions is null ? Audience.AllRegions : Audience.SomeRegions;

    public bool MaySee(string regionKey) => Office.Owns(regionKey);
}
