namespace Forecaster.Contracts;

/// <summary>Cases for each 100,000 people: the median, with its 80% and 95% intervals. Each has four significant figures.</summary>
public sealed record Incidence(double Value, double Lower80, double Upper80, double Lower95, double Upper95)
{
    private const int Figures = 4;

    internal static Incidence Of(ForecastPoint p, long people) =>
        new(Of(p.Value, people), Of(p.Lower80, people), Of(p.Upper80, people), Of(p.Lower95, people), Of(p.Upper95, people));

    private static double Of(long cases, long people)
    {
        var rate = 100_000.0 * cases / people;
        return rate > 0 ? Math.Round(rate, Math.Clamp(Figures - 1 - (int)Math.Floor(Math.Log10(rate)), 0, 15)) : 0;
    }
}
