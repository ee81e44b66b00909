using Forecaster.Core.Distributions;
using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>Says whether the disease persists or dies out, from its reproduction number.</summary>
internal static class Verdict
{
    public const string DiesOut = "dies out";
    public const string Persists = "persists";
    public const string TooFewCounts = "too few counts to tell";

    // With fewer counted years than this, the reproduction number's interval reflects the prior more than the region. It is a judgement.
    private const int MinYears = 5;

    public static string Of(double reproductionNumber) => reproductionNumber > 1 ? Persists : DiesOut;

    /// <summary>The reproduction number of a region's estimate, with a verdict where its 95% interval lies on one side of 1.</summary>
    public static Dictionary<string, object> Details(FilariasisStep step, FilariasisState memory, Estimate estimate, bool learnsBites)
    {
        var x = estimate.States();
        var b = step.Unpack(x, memory.LastPopulation).Bites;

        // The interval is found for the square of the reproduction number, which is nearly linear in the state.
        var square = step.Rates.ReproductionSquared(b, Dual.Exp(x[FilariasisStep.Mosquitoes]));
        var halfWidth = IntervalShape.Gaussian.To95 * square.Deviation(estimate);
        var (lower, upper) = (Math.Sqrt(Math.Max(square.Value - halfWidth, 0)), Math.Sqrt(square.Value + halfWidth));
        var canTell = !learnsBites || (memory.People is not null && memory.YearsCounted >= MinYears && Of(lower) == Of(upper));
        var details = new Dictionary<string, object>
        {
            ["reproductionNumber"] = Detail.Rounded(Math.Sqrt(square.Value)),
            ["reproductionNumberLower95"] = Detail.Rounded(lower),
            ["reproductionNumberUpper95"] = Detail.Rounded(upper),
            ["verdict"] = canTell ? Of(lower) : TooFewCounts,

            // This is the biting rate that gives the same reproduction number with the rates' own number of mosquitoes. A user can pass it
            // to the `stability` command.
            ["b"] = Detail.Rounded(Math.Sqrt(square.Value) / (step.Rates with { B = 1 }).ReproductionNumber),
        };
        if (memory.People is null)
        {
            details["note"] = "no population is known up to the origin, so screening, the susceptible and the mosquitoes are left out";
        }

        return details;
    }
}
