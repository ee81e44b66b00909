using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>One child's totals in two years.</summary>
/// <param name="WasSteady">Whether the count before these two is known to be the same as the earlier of them.</param>
internal readonly record struct SiblingChange(string Key, Count Before, Count After, bool WasSteady = false)
{
    public double LogRatio => Math.Log((1 + After.Value) / (1 + Before.Value));
}

internal enum FamilyFaultKind
{
    /// <summary>The counts are those of the year before.</summary>
    Repeated,

    /// <summary>They have all moved by one large ratio.</summary>
    Scaled,

    /// <summary>They fit other siblings' earlier counts, and not their own.</summary>
    Shifted,
}

/// <summary>A mistake in a whole file, known by what siblings' counts for a year have in common.</summary>
/// <param name="ComparedYear">The earlier year that shows it.</param>
/// <param name="Ratio">For <see cref="FamilyFaultKind.Scaled"/>: the counts over the earlier ones, to two figures.</param>
internal sealed record FamilyFault(FamilyFaultKind Kind, string Indicator, int Year, int ComparedYear, double Ratio = 1)
{
    /// <summary>Offices do carry a year forward on purpose, and cases do leap, so those are only pointed out.</summary>
    public bool IsHeld => Kind != FamilyFaultKind.Repeated && Indicator == Indicators.Population;

    /// <summary>What is wrong, to follow "the counts". It has no region's figure.</summary>
    public string Words() => Kind switch
    {
        FamilyFaultKind.Repeated => $"are the same as those of {ComparedYear}, as if that year's file had been sent again",
        FamilyFaultKind.Shifted => $"fit other regions' counts of {ComparedYear}, as if a column had been shifted",
        _ => $"are all about {UserText.Number(Ratio)} times those of {ComparedYear}, as with "
            + (Ratio is < 0.2 or > 5 ? "other units"
                : Ratio > 1 ? "people who are counted twice"
                : Indicator == Indicators.Population ? "one sex alone"
                : "a part of the year"),
    };
}

/// <summary>A fault, and the keys of the siblings whose counts have it.</summary>
internal sealed record FaultyCounts(FamilyFault Fault, IReadOnlySet<string> Members);
