using System.Text.Json.Serialization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Diagnostics;

/// <summary>
/// An assumption that a forecast leaves out until a person confirms it. It is stored as JSON, so its names must never change.
/// </summary>
internal sealed record HeldAssumption(Assumed Assumed, AssumptionDoubt Doubt)
{
    [JsonIgnore]
    public string Reason => Assumed.IsFactor ? $"{Doubt.Words()}; this is its factor" : Doubt.Words();

    public static List<HeldAssumption> Among(IEnumerable<Warning> warnings) =>
    [
        .. from held in warnings.OfType<Warning.HeldAssumptions>()
           from assumed in held.Assumptions
           select new HeldAssumption(assumed, held.Doubt),
    ];

    public HeldCount ToMessage(string region) => new()
    {
        Region = region,
        Indicator = Assumed.Indicator,
        Year = Assumed.Year,
        Sex = Assumed.Sex,
        Age = Assumed.Age,
        Value = Assumed.Value,
        Reason = Reason,
        IsAssumption = true,
    };
}
