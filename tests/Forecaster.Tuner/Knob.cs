using System.Globalization;
using System.Reflection;
using Forecaster.Core.Models.Auto;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Tuner;

/// <summary>
/// A constant that is tuned, and the range in which it makes sense. The search starts in the middle of every range,
/// for people and for cases alike, so its start knows nothing of a panel that is left out.
/// </summary>
internal sealed class Knob(string name, double least, double most)
{
    private static readonly Knob[] All =
    [
        new(nameof(AutoConstants.FirstNoise), 0.001, 0.2),
        new(nameof(AutoConstants.FirstDrift), 0.003, 0.1),
        new(nameof(AutoConstants.DriftNoise), 0.0003, 0.05),
        new(nameof(AutoConstants.Counting), 0.003, 1),
        new(nameof(AutoConstants.NoiseMemory), 0.35, 0.95),
        new(nameof(AutoConstants.Tails), 1, 16),
        new(nameof(AutoConstants.Clip), 2, 5),
        new(nameof(AutoConstants.Tolerance), 0.01, 3),
        new(nameof(AutoConstants.CountPrior), -8, 8),
        new(nameof(AutoConstants.SlopePrior), -6, 6),
        new(nameof(AutoConstants.SlopePriorByNoise), -4, 1),
        new(nameof(AutoConstants.SlopePriorBySize), -1, 1.5),
        new(nameof(AutoConstants.LastingPrior), -3, 3),
        new(nameof(AutoConstants.LastingPriorByNoise), -4, 1),
        new(nameof(AutoConstants.Width80), 1, 2),
        new(nameof(AutoConstants.Width95), 2, 4),
    ];

    private readonly PropertyInfo property = typeof(AutoConstants).GetProperty(name) ?? throw new ArgumentException(name);

    public static Vector<double> Start => Vector<double>.Build.Dense(All.Length);

    /// <summary>The constants at a point of the search, which has one unbounded coordinate for each knob.</summary>
    public static AutoConstants Constants(Vector<double> point)
    {
        var constants = new AutoConstants();
        foreach (var (knob, position) in All.Zip(point))
        {
            knob.property.SetValue(constants, knob.ValueAt(position));
        }

        return constants;
    }

    /// <summary>The constants to three figures, as the lines of an initializer.</summary>
    public static IEnumerable<string> Describe(AutoConstants constants) =>
        All.Select(knob => string.Create(CultureInfo.InvariantCulture, $"{knob.property.Name} = {knob.property.GetValue(constants):G3},"));

    private double ValueAt(double position)
    {
        var share = SpecialFunctions.Logistic(position);
        return least > 0 ? least * Math.Pow(most / least, share) : least + ((most - least) * share);
    }
}
