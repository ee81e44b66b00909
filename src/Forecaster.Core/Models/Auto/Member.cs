namespace Forecaster.Core.Models.Auto;

/// <summary>
/// One filter of the bank, defined by how it divides its noise variance among three sources. The three shares add up to one.
/// </summary>
/// <param name="CountShare">The share that is measurement noise, which affects only that year's count.</param>
/// <param name="LevelShare">The share that is process noise in the level, which is permanent.</param>
/// <param name="SlopeShare">The share that is process noise in the slope.</param>
/// <param name="IsLasting">Whether the slope is persistent, which means damped as slowly as the drift.</param>
internal sealed record Member(double CountShare, double LevelShare, double SlopeShare, bool IsLasting)
{
    /// <summary>The number of members. It fills a whole number of SIMD vectors at every width up to 512 bits.</summary>
    public const int Count = 8;

    /// <summary>
    /// The members, chosen by judgement. The first is a random walk with drift, and its noise variance serves as the measure of the series'
    /// volatility.
    /// </summary>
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

    public double FirstNoise(AutoConstants c) => SlopeShare == 0 ? AutoConstants.VolatileStartFactor * c.FirstNoise : c.FirstNoise;

    public double LogPrior(AutoConstants c) =>
        (c.CountPrior * CountShare) + (c.SlopePrior * Math.Sqrt(SlopeShare)) + (IsLasting ? c.LastingPrior : 0);

    public double LogPriorByNoise(AutoConstants c) =>
        (c.SlopePriorByNoise * Math.Sqrt(SlopeShare)) + (IsLasting ? c.LastingPriorByNoise : 0);

    public double LogPriorBySize(AutoConstants c) => c.SlopePriorBySize * Math.Sqrt(SlopeShare);

    public double LogPriorByGap(AutoConstants c) => IsLasting ? c.LastingPriorByGap : 0;

    private static Member Split(double count, double level, double slope, bool isLasting = false)
    {
        var sum = count + level + slope;
        return new Member(count / sum, level / sum, slope / sum, isLasting);
    }
}
