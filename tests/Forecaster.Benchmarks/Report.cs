namespace Forecaster.Benchmarks;

internal static class Report
{
    public static void Figure(string what, double value, string unit) =>
        Console.WriteLine(FormattableString.Invariant($"  {what,-52}{value,12:#,0.00} {unit}"));

    /// <summary>The median of some rounds, and their range.</summary>
    public static void Figure(string what, IEnumerable<double> values, string unit) =>
        Figure(what, Median(values), FormattableString.Invariant($"{unit} ({values.Min():#,0.00} to {values.Max():#,0.00})"));

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
