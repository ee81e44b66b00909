namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// Parameter uncertainty: how far the thesis's rates, which describe one district, may be from a region's, as variances on the log scale.
/// No count can reduce it. Chronic cases show only δA − μh K, so any number of carriers fits them under some δ. A rate that the user sets
/// is treated as exact.
/// </summary>
/// <param name="CasesVariance">The variance added to the forecast of the carriers or the chronic cases, whichever is not counted.</param>
/// <param name="BitesVariance">
/// The variance added to the forecast of infected mosquitoes, for the chance that a bite infects a person.
/// </param>
internal sealed record RateUncertainty(double CasesVariance, double BitesVariance)
{
    // These are judgements. At 95% they allow a factor of 7 in a rate of the disease, and of 2.7 in the people's death rate.
    private const double DiseaseRateVariance = 1;
    private const double DeathRateVariance = 0.25;

    public static RateUncertainty Of(ModelParameters parameters)
    {
        return new(UnlessSet("delta", DiseaseRateVariance) + UnlessSet("muH", DeathRateVariance), UnlessSet("ph", DiseaseRateVariance));

        double UnlessSet(string rate, double variance) => parameters.Values.ContainsKey(rate) ? 0 : variance;
    }

    /// <summary>The caveat that is published with a compartment that nobody counted.</summary>
    public string Caveat => CasesVariance > 0
        ? "not determined by the counts: it rests on the default delta and muH, which describe one district; count it, or set those rates"
        : "not counted: it is as right as the delta and muH that were set";
}
