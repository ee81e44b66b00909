namespace Forecaster.Core.Counts;

/// <summary>
/// The part of a region's value in one year that assumptions have fixed: its own assumption, or those of the regions within it.
/// The same rule decides whether an assumption is accepted, and how reconciliation meets it.
/// </summary>
/// <param name="Value">The sum of the assumed values. The region's own value cannot be less.</param>
/// <param name="IsWhole">Whether that is the region's whole value, so that nothing is left to move.</param>
internal readonly record struct FixedPart(long Value, bool IsWhole)
{
    public static FixedPart Exactly(long value) => new(value, IsWhole: true);

    /// <summary>What is fixed of a parent that is made up of these children.</summary>
    public static FixedPart Sum(IReadOnlyCollection<FixedPart> children) =>
        new(children.Sum(child => child.Value), children.Count > 0 && children.All(child => child.IsWhole));

    /// <summary>The nearest value that the assumptions allow.</summary>
    public double Constrain(double value) => IsWhole ? Value : Math.Max(value, Value);
}
