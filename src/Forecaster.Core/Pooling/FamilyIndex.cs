using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Pooling;

/// <summary>
/// The level of a family's cases, chained from year to year so that a district which starts or stops reporting does not move it.
/// A bank of filters forecasts it.
/// </summary>
internal sealed class FamilyIndex
{
    private const string Indicator = "index";

    // Cases vary by μ + 0.1 μ², as in a negative binomial. So past ten or so a district gains little weight, and no city sets the trend.
    private const double Overdispersion = 0.1;

    private const double Memory = 0.95;

    // Only absurd counts come near this, and it keeps their products finite.
    private const double Furthest = 1e100;

    // Where districts go up and down independently, the agreement is near 1, and seldom reaches this.
    private const double ChanceAgreement = 2;

    private static readonly AutoModel Model = new(Indicator, AutoConstants.Index);

    private IReadOnlyList<Sibling> lastCounted = [];
    private ModelState? state;
    private double squaredBalance;
    private double moves;

    public double Value { get; private set; } = AutoConstants.MiddleCount;

    /// <summary>From 0, where the districts have gone up and down together no more than by chance, to 1.</summary>
    public double Comovement => moves > 0 ? Math.Clamp((squaredBalance / moves / ChanceAgreement) - 1, 0, 1) : 0;

    /// <param name="counted">The siblings that have a count in the year. Their shares have not yet taken it.</param>
    public void Update(int year, IReadOnlyList<Sibling> counted)
    {
        var (found, expected, balance) = (1.0, 1.0, 0.0);
        (squaredBalance, moves) = (Memory * squaredBalance, Memory * moves);
        foreach (var sibling in counted.Where(sibling => sibling.HasPast))
        {
            Add(sibling.Now.Count, sibling.Share!.At(0, Value));
            var sign = Math.Sign(sibling.Now.Count - sibling.Share.Usual);
            (balance, moves) = (balance + sign, moves + Math.Abs(sign));
        }

        // Those that have not reported yet are taken as unchanged, or the first to report would stand for all.
        foreach (var late in lastCounted.Where(sibling => sibling.Now.Year < year))
        {
            Add(late.Now.Count, late.Now.Count);
        }

        squaredBalance += balance * balance;
        (Value, lastCounted) = (Math.Clamp(Value * found / expected, 1 / Furthest, Furthest), counted);
        state = Model.Advance(state, [new Count(Indicator, year, Value)]);

        void Add(double count, double unchanged)
        {
            var weight = 1 / (1 + (Overdispersion * (count + unchanged) / 2));
            (found, expected) = (found + (weight * count), expected + (weight * unchanged));
        }
    }

    /// <summary>The forecast for each of the next years, over the last value.</summary>
    public double[] Growth(int horizon) => Array.ConvertAll(Model.Ahead(state!, horizon), year => Math.Exp(year.Median) / (1 + Value));
}
