namespace Forecaster.Benchmarks;

internal static class Report
{
    public static void Figure(string what, double value, string unit) =>
        Console.WriteLine(FormattableString.Invariant($"  {what,-52}{value,12:#,0.00} {unit}"));

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
