namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// How far the thesis's rates, which describe one district, may be from a region's: variances of logarithms. No count can narrow them.
/// Chronic cases show only δA − μh K, so any number of carriers fits them under some δ. A rate that is set is taken at its word.
/// </summary>
/// <param name="OfCases">What that adds to the carriers or the chronic cases, whichever is not counted.</param>
/// <param name="OfBites">What the chances of infection at a bite add to the infected mosquitoes.</param>
internal sealed record RateDoubt(double OfCases, double OfBites)
{
    // At 95%, a factor of 7 for a rate of the disease, and of 2.7 for the people's death rate.
    private const double OfDiseaseRate = 1;
    private const double OfDeathRate = 0.25;

    public static RateDoubt Of(ModelParameters parameters)
    {
        return new(Unless("delta", OfDiseaseRate) + Unless("muH", OfDeathRate), Unless("ph", OfDiseaseRate));

        double Unless(string rate, double variance) => parameters.Values.ContainsKey(rate) ? 0 : variance;
    }

    /// <summary>What a reader must know of a compartment that nobody counted.</summary>
    public string Caveat => OfCases > 0
        ? "not determined by the counts: it rests on the default delta and muH, which describe one district; count it, or set those rates"
        : "not counted: it is as right as the delta and muH that were set";
}
