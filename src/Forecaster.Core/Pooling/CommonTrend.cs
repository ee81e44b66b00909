namespace Forecaster.Core.Pooling;

/// <summary>
/// Forecasts a district's cases as its <see cref="SmoothedShare"/> times the family's index, and mixes that with the district's own
/// forecast as far as it has done better in the family's past. One district's few cases say little of the trend, and a province's say a
/// lot.
/// </summary>
internal sealed class CommonTrend
{
    // The odds against the common trend are 0.2 × (its error / the own forecasts')¹⁰ in the family × the same ratio³ in the district.
    private const double OddsAgainst = 0.2;
    private const double FamilySharpness = 10;
    private const double DistrictSharpness = 3;

    // A district's own errors start from this many years of the family's.
    private const double PriorYears = 3;

    // What is a district's own passes sooner than what it shares. So the odds fall by a quarter a year, as far ahead as was tuned.
    private const double OddsKept = 0.74;
    private const int LastStep = 4;

    // A share gives the mean, and the median of a count that strays far from its share lies below that.
    private const double Skew = 0.3;

    private readonly FamilyIndex index = new();
    private readonly double[] shareErrors = new double[SmoothedShare.Memories];
    private double shareTests;
    private ErrorComparison familyErrors;
    private int lastYear;
    private double medianCorrection;
    private double[] growth = [];

    /// <param name="counted">The siblings that have a count in the year.</param>
    /// <param name="horizon">How far <see cref="Median"/> will be asked to look from this year.</param>
    public void Update(int year, IReadOnlyList<Sibling> counted, int horizon)
    {
        index.Update(year, counted);
        growth = index.Growth(horizon);
        RecordErrors(year, counted);

        // Each memory of the shares counts by the inverse square of its error.
        var weights = Array.ConvertAll(shareErrors, error => Math.Pow(error + ErrorComparison.LeastError, -2));
        var total = weights.Sum();
        var scatter = shareTests > 0 ? weights.Zip(shareErrors, (weight, error) => weight * error).Sum() / total / shareTests : 0;
        medianCorrection = Skew * scatter * scatter / (1 + scatter);
        foreach (var sibling in counted)
        {
            var (share, log) = (sibling.Share!, 0.0);
            share.Update(sibling.Now.Count, index.Value, sibling.HasPast);
            for (var i = 0; i < weights.Length; i++)
            {
                log += weights[i] / total * Math.Log(1 + share.At(i, index.Value));
            }

            share.Level = Math.Exp(log) - 1;
            share.NextMedian = Common(share, 0);
        }
    }

    /// <summary>The mixed median, on the log scale, of a sibling that was counted in the last year replayed.</summary>
    /// <param name="step">0 for the year after.</param>
    public double Median(Sibling sibling, int step, double own)
    {
        var district = sibling.Share!.Errors.Plus(familyErrors, PriorYears / (familyErrors.Tests + 1));
        var odds = OddsAgainst * Math.Pow(familyErrors.Ratio, FamilySharpness) * Math.Pow(district.Ratio, DistrictSharpness)
            * Math.Pow(OddsKept, Math.Min(step, LastStep));
        return own + (index.Comovement / (1 + odds) * (Common(sibling.Share, step) - own));
    }

    private double Common(SmoothedShare share, int step) => Math.Max(Math.Log(1 + (share.Level * growth[step])) - medianCorrection, 0);

    private void RecordErrors(int year, IReadOnlyList<Sibling> counted)
    {
        var kept = Math.Pow(ErrorComparison.Memory, year - lastYear);
        (shareTests, familyErrors, lastYear) = (kept * shareTests, familyErrors.After(year - lastYear), year);
        for (var i = 0; i < shareErrors.Length; i++)
        {
            shareErrors[i] *= kept;
        }

        foreach (var sibling in counted.Where(sibling => sibling.HasPast))
        {
            shareTests++;
            for (var i = 0; i < shareErrors.Length; i++)
            {
                shareErrors[i] += Math.Abs(sibling.Log - Math.Log(1 + sibling.Share!.At(i, index.Value)));
            }

            ErrorComparison test = !sibling.HasOneStepError ? default
                : new(1, Math.Abs(sibling.Log - sibling.Share!.NextMedian), Math.Abs(sibling.Log - sibling.Before.NextMedian));
            (familyErrors, sibling.Share!.Errors) =
                (familyErrors.Plus(test), sibling.Share.Errors.After(year - sibling.Before.Year).Plus(test));
        }
    }
}
