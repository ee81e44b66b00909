namespace Forecaster.Core.Models;

/// <summary>A model as the catalogue lists it.</summary>
/// <param name="Version">Raise it when a state's layout or numbers change. Stored series are then replayed.</param>
/// <param name="Create">Sets the model up for an indicator. Throws <see cref="InputException"/> for parameters that clash.</param>
internal sealed record ModelKind(string Name, int Version, string Summary, Func<string, ModelParameters, Model> Create)
{
    /// <summary>The indicators that it was made for, which are assigned together. Empty where it suits any.</summary>
    public IReadOnlyList<string> Forecasts { get; init; } = [];

    /// <summary>Indicators that it only reads. Their series keep their own models.</summary>
    public IReadOnlyList<string> AlsoReads { get; init; } = [];

    /// <summary>Indicators that it reads where a region has them, and whose forecasts are then parts of its own.</summary>
    public IReadOnlyList<string> Components { get; init; } = [];

    /// <summary>Indicators that it defines as rates. They are stored and read, and never forecast as series.</summary>
    public IReadOnlyList<string> Rates { get; init; } = [];

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];
}
