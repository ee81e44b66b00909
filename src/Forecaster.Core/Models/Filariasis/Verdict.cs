using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>Whether the disease dies out.</summary>
internal static class Verdict
{
    public const string DiesOut = "dies out";
    public const string Persists = "persists";
    public const string TooFewCounts = "too few counts to tell";

    // With fewer years than this, the interval of the reproduction number is the first guess and not the region's.
    private const int FewestYears = 5;

    public static string Of(double reproductionNumber) => reproductionNumber > 1 ? Persists : DiesOut;

    /// <summary>The reproduction number of a region's estimate, with a verdict where its 95% interval lies on one side of 1.</summary>
    public static Dictionary<string, object> Details(FilariasisStep step, FilariasisMemory memory, Estimate estimate, bool learnsBites)
    {
        var x = estimate.States();
        var b = step.Unpack(x, memory.LastPopulation).Bites;

        // The square is what is linear in the state.
        var square = step.Rates.ReproductionSquared(b, Dual.Exp(x[FilariasisStep.Mosquitoes]));
        var reach = IntervalShape.Gaussian.To95 * square.Deviation(estimate);
        var (lower, upper) = (Math.Sqrt(Math.Max(square.Value - reach, 0)), Math.Sqrt(square.Value + reach));
        var canTell = !learnsBites || (memory.People is not null && memory.YearsCounted >= FewestYears && Of(lower) == Of(upper));
        var details = new Dictionary<string, object>
        {
            ["reproductionNumber"] = Detail.Rounded(Math.Sqrt(square.Value)),
            ["reproductionNumberLower95"] = Detail.Rounded(lower),
            ["reproductionNumberUpper95"] = Detail.Rounded(upper),
            ["verdict"] = canTell ? Of(lower) : TooFewCounts,

            // The bites that give this reproduction number with the rates' own mosquitoes, which is what `stability` takes.
            ["b"] = Detail.Rounded(Math.Sqrt(square.Value) / (step.Rates with { B = 1 }).ReproductionNumber),
        };
        if (memory.People is null)
        {
            details["note"] = "no population is known up to the origin, so screening, the susceptible and the mosquitoes are left out";
        }

        return details;
    }
}
