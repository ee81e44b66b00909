namespace Forecaster.Core.Counts;

/// <summary>The changes that a scenario makes to a disease model's rates. Each holds from its year until the next of that rate.</summary>
/// <param name="Changes">Earliest first.</param>
internal sealed record Interventions(IReadOnlyList<Assumed> Changes)
{
    public const string Recovery = "recovery";
    public const string Infection = "infection";
    public const string Bites = "bites";
    public const string Screening = "screening";
    public const string Cure = "cure";

    public static Interventions None { get; } = new([]);

    public static bool IsRate(string indicator) => indicator is Recovery or Infection or Bites or Screening or Cure;

    /// <summary>The rate in the year that leads up to a count of <paramref name="year"/>.</summary>
    /// <param name="otherwise">What the model would use without any intervention.</param>
    public double In(int year, string rate, double otherwise) =>
        Changes.LastOrDefault(one => one.Indicator == rate && one.Year <= year)?.ValueGiven(otherwise) ?? otherwise;

    public bool Change(string rate) => Changes.Any(one => one.Indicator == rate);

    /// <summary>These, and those of a region above for the rates that these leave alone.</summary>
    public Interventions Under(Interventions above) =>
        new([.. Changes.Concat(above.Changes.Where(one => !Change(one.Indicator))).OrderBy(one => one.Year)]);

    /// <summary>Those that a model can make, from an origin. One whose year has been counted is part of the past.</summary>
    public Interventions Of(IReadOnlyList<string> rates, int origin) =>
        new([.. Changes.Where(one => rates.Contains(one.Indicator) && one.Year > origin)]);
}
