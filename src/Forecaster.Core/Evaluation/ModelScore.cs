using Forecaster.Contracts;

namespace Forecaster.Core.Evaluation;

/// <summary>How one model did on one indicator, in one region or in many.</summary>
internal sealed class ModelScore(string indicator, string model)
{
    private readonly List<Score> byHorizon = [];
    private OrderedDictionary<(Sex? Sex, string Age), Score>? byGroup;

    public string Indicator { get; } = indicator;

    public string Model { get; } = model;

    /// <summary>The first is for one year ahead. It ends with the furthest horizon that was scored.</summary>
    public IReadOnlyList<Score> ByHorizon => byHorizon;

    /// <summary>Over all horizons, where the model has sexes and ages.</summary>
    public IEnumerable<KeyValuePair<(Sex? Sex, string Age), Score>> ByGroup => byGroup ?? [];

    public Score Overall => Score.Sum(byHorizon);

    /// <summary>The forecasts that were asked for and that the model could not make.</summary>
    public long Failed { get; private set; }

    /// <summary>Why it failed first, or null.</summary>
    public string? Failure { get; private set; }

    public Score At(int horizon)
    {
        while (byHorizon.Count < horizon)
        {
            byHorizon.Add(new Score());
        }

        return byHorizon[horizon - 1];
    }

    public Score Of(Sex? sex, string age) => (byGroup ??= []).GetValueOrDefault((sex, age)) ?? (byGroup[(sex, age)] = new Score());

    public void Fail(long forecasts, string? reason) => (Failed, Failure) = (Failed + forecasts, Failure ?? reason);

    public void Add(ModelScore other)
    {
        for (var i = 0; i < other.byHorizon.Count; i++)
        {
            At(i + 1).Add(other.byHorizon[i]);
        }

        foreach (var ((sex, age), score) in other.ByGroup)
        {
            Of(sex, age).Add(score);
        }

        Fail(other.Failed, other.Failure);
    }
}
