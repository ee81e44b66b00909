using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>One year of one of a region's indicators. It is stored as JSON, so its names must never change.</summary>
internal sealed record SeriesYear(string Indicator, int Year);

/// <summary>The valid entries of one submission for one region. Null leaves a detail as it is, and empty text or 0 clears it.</summary>
internal sealed class RegionEntries(string key, string region)
{
    public string Key { get; } = key;

    public string Region { get; } = region;

    public string? Name { get; set; }

    public string? Parent { get; set; }

    /// <summary>Which of the submission's <c>regions</c> named the <see cref="Parent"/>.</summary>
    public int ParentIndex { get; set; } = -1;

    public int? EndedIn { get; set; }

    public IReadOnlyList<string>? Successors { get; set; }

    /// <summary>In the order of their cells.</summary>
    public List<Count> Counts { get; } = [];

    /// <summary>Those of the counts that the sender vouches for.</summary>
    public HashSet<Count>? Confirmed { get; set; }

    public List<(string Indicator, ModelChoice Choice)> Assignments { get; private set; } = [];

    /// <summary>Set where they rank at another time than their submission's, because a clock was ahead before.</summary>
    public DateTime? RankedAt { get; set; }

    /// <summary>The years whose earlier confirmations are taken back.</summary>
    public List<SeriesYear>? Unconfirmed { get; set; }

    /// <summary>Each with its place in the submission's list.</summary>
    public List<(int Index, Assumed Assumed)>? Assumptions { get; set; }

    /// <summary>A copy whose assignments can be changed. It shares the rest.</summary>
    public RegionEntries Copy()
    {
        var copy = (RegionEntries)MemberwiseClone();
        copy.Assignments = [.. Assignments];
        return copy;
    }
}
