namespace Forecaster.Files.Charts;

/// <summary>Maps a range of values to a range of pixels, and picks round whole numbers for its ticks.</summary>
internal sealed record Axis(double Least, double Most, double Step, double Start, double End)
{
    public IEnumerable<double> Ticks
    {
        get
        {
            for (var tick = Math.Ceiling(Least / Step) * Step; tick <= Most; tick += Step)
            {
                yield return tick;
            }
        }
    }

    /// <summary>An axis that ends at the values themselves.</summary>
    public static Axis Over(double least, double most, int steps, double start, double end)
    {
        (least, most) = most > least ? (least, most) : (Math.Max(least - 1, 0), most + 1);
        var rough = Math.Max((most - least) / steps, 1);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var multiple = (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        return new Axis(least, most, power * multiple, start, end);
    }

    /// <summary>The axis widened to end at ticks.</summary>
    public Axis Rounded() => this with { Least = Math.Floor(Least / Step) * Step, Most = Math.Ceiling(Most / Step) * Step };

    public double At(double value) => Math.Round(Start + ((value - Least) / (Most - Least) * (End - Start)), 1);
}
