using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// The filter's state, what it says of the five compartments, and its step from one year to the next.
/// The states are chosen so that the step is nearly linear in them, and so that no value of them is a negative compartment.
/// </summary>
/// <param name="learnsBites">Whether b follows from <see cref="Spread"/>, or is that of the rates.</param>
internal sealed class FilariasisStep(FilariasisRates rates, bool learnsBites)
{
    /// <summary>log A.</summary>
    public const int Carriers = 0;

    /// <summary>log K.</summary>
    public const int Chronic = 1;

    /// <summary>The log of the infected mosquitoes over the number that they would settle at, which they do within weeks.</summary>
    public const int Infected = 2;

    /// <summary>log(Nv / Nh).</summary>
    public const int Mosquitoes = 3;

    /// <summary>
    /// The strength of transmission, as the yearly growth r of the carriers that it gives. Counts show this directly, and it
    /// does not change when a level is corrected. With s, a and k the shares of the people, it is tied to b by
    /// <c>(r + δ + μh + α n k) (r + μv + b pv a) = b² ph pv s Nv / Nh</c>.
    /// </summary>
    public const int Spread = 4;

    public const int Size = 5;

    /// <summary>Fewer people than this are none, and a compartment stops there so that a later count can bring it back.</summary>
    public const double Fewest = 0.01;

    private const double MostInfectedShare = 0.99;
    private const double Tiny = 1e-30;

    public FilariasisRates Rates => rates;

    /// <summary>A year on, in a region that grows from one number of people to another. The newcomers are susceptible.</summary>
    public Dual[] From(Dual[] x, double people, double peopleAfter)
    {
        var (start, Nh, b) = Unpack(x, people);
        var m = Dual.Exp(x[Mosquitoes]);
        var end = new FilariasisYear(rates, b, m).From(start);

        var (A, K) = (Dual.Max(end.Carriers * Nh, Fewest), Dual.Max(end.Chronic * Nh, Fewest));
        var after = Room(A, K, peopleAfter);
        var (a, k) = (A / after, K / after);
        var r = SpreadOf(a, k, m, b);
        var infected = Dual.Log((end.Infected + Tiny) / (SettledShare(a, r, b) + Tiny));
        return [Dual.Log(A), Dual.Log(K), infected, x[Mosquitoes], r];
    }

    /// <summary>The shares that a state stands for, the people that they are shares of, and b.</summary>
    public (Shares Shares, Dual People, Dual Bites) Unpack(Dual[] x, double people)
    {
        var (A, K, m) = (Dual.Exp(x[Carriers]), Dual.Exp(x[Chronic]), Dual.Exp(x[Mosquitoes]));
        var Nh = Room(A, K, people);
        var (a, k) = (A / Nh, K / Nh);

        // The bound moves the value and keeps the slopes, or a state at the bound would pass for one that is known exactly.
        var r = learnsBites
            ? x[Spread] + Math.Max(LeastSpread(k.Value) - x[Spread].Value, 0)
            : SpreadOf(a, k, m, rates.B);
        var b = learnsBites ? BitesOf(a, k, m, r) : rates.B;
        return (new Shares(a, k, Dual.Min(Dual.Exp(x[Infected]) * SettledShare(a, r, b), 1)), Nh, b);
    }

    // Counts can claim more cases than people. The model then takes the region to be just large enough.
    private static Dual Room(Dual A, Dual K, double people) => Dual.Max(people, (A + K) / MostInfectedShare);

    // Without any bites, carriers or infected mosquitoes fade at their own rates, and nothing can make them fade faster.
    private double LeastSpread(double k) => -0.98 * Math.Min(Leaving(k).Value, rates.MuV);

    private Dual Leaving(Dual k) => rates.Delta + rates.MuH + (rates.Alpha * rates.N * k);

    private Dual SettledShare(Dual a, Dual r, Dual b) => rates.Pv * b * a / Dual.Max(r + rates.MuV + (rates.Pv * b * a), 0.01 * rates.MuV);

    private Dual BitesOf(Dual a, Dual k, Dual m, Dual r)
    {
        var gain = r + Leaving(k);
        var (c2, c1, c0) = (rates.Ph * rates.Pv * m * (1 - a - k), rates.Pv * a * gain, gain * (r + rates.MuV));
        return (c1 + Dual.Sqrt((c1 * c1) + (4 * c2 * c0))) / (2 * c2);
    }

    private Dual SpreadOf(Dual a, Dual k, Dual m, Dual b)
    {
        var (ofCarriers, ofMosquitoes) = (Leaving(k), rates.MuV + (rates.Pv * b * a));
        var coupling = rates.Ph * rates.Pv * b * b * m * (1 - a - k);
        var root = Dual.Sqrt(((ofCarriers - ofMosquitoes) * (ofCarriers - ofMosquitoes)) + (4 * coupling));
        return 2 * (coupling - (ofCarriers * ofMosquitoes)) / (ofCarriers + ofMosquitoes + root);
    }
}
