namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The knots of a linear spline over age. The rate at each knot is a state of the filter. It is interpolated linearly between knots, and is
/// zero below the first.
/// </summary>
internal sealed class Knots(params int[] ages)
{
    public int Age(int knot) => ages[knot];

    /// <summary>How many years of age a knot stands for.</summary>
    public double Spacing(int knot) => (ages[Math.Min(knot + 1, ages.Length - 1)] - ages[Math.Max(knot - 1, 0)]) / 2.0;

    /// <summary>The knot at or below an age, and the weights of that one and the next.</summary>
    public (int Knot, double Weight, double NextWeight) Around(int age)
    {
        var knot = 0;
        while (ages[knot + 1] <= age)
        {
            knot++;
        }

        var along = (double)(age - ages[knot]) / (ages[knot + 1] - ages[knot]);
        return along < 0 ? (0, 0, 0) : (knot, 1 - along, along);
    }
}
