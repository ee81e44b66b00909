using Forecaster.Contracts;
using Forecaster.Core.Families;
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

    public bool MaySee(string regionKey) => Office.Owns(regionKey);

    /// <summary>The forecast without any figure that may be of regions outside the caller's.</summary>
    public ForecastPublished Shown(ForecastPublished forecast) => Regions is null ? forecast : CountedParent.WithoutChildrensSum(forecast);
}
