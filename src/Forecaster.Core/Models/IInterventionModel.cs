using Forecaster.Core.Counts;

namespace Forecaster.Core.Models;

/// <summary>A model whose rates a scenario can change from a future year on. Its past, and what it learnt from that, stay.</summary>
internal interface IInterventionModel
{
    /// <summary>Those of <see cref="Interventions"/> that it has.</summary>
    IReadOnlyList<string> Rates { get; }

    /// <summary>What the counts cannot determine of the rates that are changed, in words.</summary>
    string Caveat(ModelState state, Interventions changes);

    /// <summary>For each year after the state's and each indicator: the mean path with the changes, over that without them.</summary>
    IEnumerable<(string Indicator, double Ratio)> Effects(ModelState state, int horizon, Interventions changes);
}
