namespace Forecaster.Core.Models.Auto;

/// <summary>One year's forecast on the scale log(1 + count).</summary>
internal readonly record struct LogPoint(double Median, double Deviation);
