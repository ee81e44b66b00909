using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>The valid entries of one submission for one region.</summary>
internal sealed class RegionEntries(string key, string region)
{
    public string Key { get; } = key;

    public string Region { get; } = region;

    public string? Name { get; set; }

    public string? Parent { get; set; }

    /// <summary>Which of the submission's <c>regions</c> named the <see cref="Parent"/>.</summary>
    public int ParentIndex { get; set; }

    public List<Count> Counts { get; } = [];

    public List<(string Indicator, ModelChoice Choice)> Assignments { get; } = [];
}
