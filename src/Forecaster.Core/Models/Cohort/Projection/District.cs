using Forecaster.Core.Models.Cohort.Filter;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>A region at the bottom of a <see cref="JointProjection"/>, whose people are projected from its own basis.</summary>
internal sealed class District(CohortBasis basis)
{
    private CohortStep? step;

    public CohortBasis Basis { get; } = basis;

    /// <summary>With the trends and rates that it or a region above it sets, once the projection has taken those.</summary>
    public CohortSettings Settings { get; set; } = basis.Settings.WithoutRates;

    /// <summary>
    /// The years without assumptions. Its net migrants stay at these numbers while other rates change, as in an office's variants.
    /// </summary>
    public IReadOnlyList<Components>? Baseline { get; set; }

    /// <summary>The year in hand.</summary>
    public CohortStep Step => step!;

    /// <summary>The people at the start of the year in hand.</summary>
    public double PeopleBefore { get; private set; }

    /// <summary>
    /// What an assumption has settled in the year in hand, so that one of a region further up must be met by other districts.
    /// </summary>
    public SettledParts Settled { get; set; }

    public double NetMigration => Step.Total - PeopleBefore - Step.Births + Step.Deaths;

    /// <summary>The net migrants that the parameter <c>migration</c> calls for in the year in hand, if it is set.</summary>
    public double? SetMigrants => Settings.Migration * PeopleBefore;

    public Components Components => new(Step.Total, Step.Births, Step.Deaths, NetMigration);

    /// <summary>Works out a year from the model's own rates. The years must come in order, from the first after the origin.</summary>
    public void Begin(int year)
    {
        (PeopleBefore, step) = year == Basis.Origin + 1
            ? (Basis.LastTotal, Basis.FirstStep(Settings))
            : (Step.Total, new CohortStep(Step.Next, Basis.Memory, Settings));
        Settled = SettledParts.None;
    }

    /// <summary>Brings the net migrants to the number that is set, or else to the baseline's.</summary>
    public void Migrate(int year) =>
        Step.AddMigrants(((SetMigrants ?? Baseline?[year - Basis.Origin - 1].NetMigration) - NetMigration) ?? 0);
}

/// <summary>A year's total, and the events that led to it. None is rounded.</summary>
internal readonly record struct Components(double Total, double Births, double Deaths, double NetMigration)
{
    public double NaturalIncrease => Births - Deaths;
}

[Flags]
internal enum SettledParts
{
    None = 0,
    Fertility = 1,
    FemaleMortality = 2,
    MaleMortality = 4,
    Migration = 8,
}
