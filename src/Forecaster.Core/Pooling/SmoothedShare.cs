namespace Forecaster.Core.Pooling;

/// <summary>
/// A series' cases over its family's index. Nothing says beforehand how fast a share changes, so it is kept for several
/// memories at once, each as Σ dᵏ count / Σ dᵏ index over the counts k back.
/// </summary>
internal sealed class SmoothedShare
{
    private const double UsualMemory = 0.6;

    private static readonly double[] Discounts = [0, 0.4, 0.65, 0.8, 0.92];

    private readonly double[] counts = new double[Memories];
    private readonly double[] indices = new double[Memories];

    public static int Memories => Discounts.Length;

    /// <summary>The running mean of its counts, against which a year is up or down.</summary>
    public double Usual { get; private set; }

    /// <summary>The cases that the memories together put at the index of its last count.</summary>
    public double Level { get; set; }

    /// <summary>The common trend's median for the year after its last count, on the log scale.</summary>
    public double NextMedian { get; set; }

    /// <summary>How the common trend and its own forecast have done for this series.</summary>
    public ErrorComparison Errors { get; set; }

    /// <summary>The cases that one memory expects at a value of the index. Memory 0 has only the last count.</summary>
    public double At(int memory, double index) => counts[memory] / indices[memory] * index;

    /// <param name="hasPast">False to start afresh.</param>
    public void Update(double count, double index, bool hasPast)
    {
        Usual = hasPast ? (UsualMemory * Usual) + ((1 - UsualMemory) * count) : count;
        for (var i = 0; i < Memories; i++)
        {
            var kept = hasPast ? Discounts[i] : 0;
            (counts[i], indices[i]) = ((kept * counts[i]) + count, (kept * indices[i]) + index);
        }
    }
}
