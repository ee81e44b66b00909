namespace Forecaster.Core.Models.Auto;

/// <summary>One filter of the bank: a view of where a series' surprises come from. The three shares add up to one.</summary>
/// <param name="CountShare">Of its noise, what is an error in that year's count alone.</param>
/// <param name="LevelShare">What moves the level for good.</param>
/// <param name="SlopeShare">What changes the growth.</param>
/// <param name="IsLasting">Whether its slope fades as slowly as the drift.</param>
internal sealed record Member(double CountShare, double LevelShare, double SlopeShare, bool IsLasting)
{
    /// <summary>A whole number of vectors at every width up to 512 bits.</summary>
    public const int Count = 8;

    /// <summary>The first is a plain walk with drift, so its noise says how wild the series is.</summary>
    public static IReadOnlyList<Member> All { get; } =
    [
        Split(count: 0, level: 1, slope: 0), // A hamlet.
        Split(count: 1, level: 0.5, slope: 0), // Cases that scatter around a level.
        Split(count: 1, level: 0.1, slope: 0), // Outbreaks that pass.
        Split(count: 0, level: 1, slope: 0.3), // A town with runs of good and bad years.
        Split(count: 0, level: 0, slope: 1), // Smooth growth whose changes pass.
        Split(count: 0.3, level: 0, slope: 1), // The same, not counted exactly.
        Split(count: 0, level: 0, slope: 1, isLasting: true), // Growth whose changes last, such as a country's.
        Split(count: 0, level: 1, slope: 0.1, isLasting: true),
    ];

    public double Damping => IsLasting ? AutoConstants.DriftDamping : AutoConstants.SlopeDamping;

    public double FirstNoise(AutoConstants c) => SlopeShare == 0 ? AutoConstants.WildStart * c.FirstNoise : c.FirstNoise;

    public double LogPrior(AutoConstants c) =>
        (c.CountPrior * CountShare) + (c.SlopePrior * Math.Sqrt(SlopeShare)) + (IsLasting ? c.LastingPrior : 0);

    public double LogPriorByNoise(AutoConstants c) =>
        (c.SlopePriorByNoise * Math.Sqrt(SlopeShare)) + (IsLasting ? c.LastingPriorByNoise : 0);

    public double LogPriorBySize(AutoConstants c) => c.SlopePriorBySize * Math.Sqrt(SlopeShare);

    private static Member Split(double count, double level, double slope, bool isLasting = false)
    {
        var sum = count + level + slope;
        return new Member(count / sum, level / sum, slope / sum, isLasting);
    }
}
