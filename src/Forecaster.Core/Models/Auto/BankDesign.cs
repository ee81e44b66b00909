namespace Forecaster.Core.Models.Auto;

/// <summary>The settings of each <see cref="Member"/> under one set of constants, laid out in rows that load as SIMD vectors.</summary>
internal sealed class BankDesign(AutoConstants c)
{
    public AutoConstants Constants { get; } = c;

    public double[] CountShare { get; } = Row(member => member.CountShare);

    public double[] LevelShare { get; } = Row(member => member.LevelShare);

    public double[] SlopeShare { get; } = Row(member => member.SlopeShare);

    public double[] Damping { get; } = Row(member => member.Damping);

    public double[] FirstNoise { get; } = Row(member => member.FirstNoise(c));

    public double[] LogPrior { get; } = Row(member => member.LogPrior(c));

    public double[] LogPriorByNoise { get; } = Row(member => member.LogPriorByNoise(c));

    public double[] LogPriorBySize { get; } = Row(member => member.LogPriorBySize(c));

    public double[] LogPriorByGap { get; } = Row(member => member.LogPriorByGap(c));

    private static double[] Row(Func<Member, double> value) => [.. Member.All.Select(value)];
}
