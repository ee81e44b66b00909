using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>The filariasis model's whole state, and its layout in a <see cref="ModelState"/>: the disease, then the people.</summary>
/// <param name="Disease">Null until there is a count of carriers or chronic cases.</param>
/// <param name="YearsCounted">How many years have had such a count.</param>
/// <param name="People">The state of the population's model. Null until there is a population.</param>
/// <param name="LastPopulation">The last population that was counted, not the filter's estimate of it.</param>
internal sealed record FilariasisState(FilariasisEstimate? Disease, int YearsCounted, ModelState? People, double LastPopulation)
{
    /// <summary>The state before any count. Its population is the largest allowed, so that cases are a negligible share of it.</summary>
    public static FilariasisState Empty { get; } = new(null, 0, null, Limits.Value);

    public static FilariasisState From(ModelState? state)
    {
        if (state?.Learnt is not [var years, var last, var counted, .. var rest])
        {
            return Empty;
        }

        var size = years > 0 ? FilariasisStep.Size : 0;
        var estimate = new Estimate(state.Mean[..size], state.Covariance[..(size * size)]);
        var (carrierNoise, chronicNoise) = (CountNoise.OfCarriers.With(rest), CountNoise.OfChronic.With(rest[CountNoise.Size..]));
        return new FilariasisState(
            years > 0 ? new FilariasisEstimate(estimate, carrierNoise, chronicNoise) : null,
            (int)years,
            counted > 0
                ? new ModelState((int)counted, state.Mean[size..], state.Covariance[(size * size)..], rest[(2 * CountNoise.Size)..])
                : null,
            last);
    }

    public ModelState ToState(int year)
    {
        var (carriers, chronic) = (Disease?.CarrierNoise ?? CountNoise.OfCarriers, Disease?.ChronicNoise ?? CountNoise.OfChronic);
        return new ModelState(
            year,
            [.. Disease?.Estimate.MeanValues ?? [], .. People?.Mean ?? []],
            [.. Disease?.Estimate.CovarianceValues ?? [], .. People?.Covariance ?? []],
            [YearsCounted, LastPopulation, People?.Year ?? 0, .. carriers.Values, .. chronic.Values, .. People?.Learnt ?? []]);
    }
}
