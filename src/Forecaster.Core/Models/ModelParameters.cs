using System.Globalization;

namespace Forecaster.Core.Models;

/// <summary>The parameters that a user has set, each known to the model and in range.</summary>
internal sealed class ModelParameters
{
    private readonly SortedDictionary<string, string> values = new(StringComparer.Ordinal);

    /// <exception cref="InputException">A name is unknown or repeated, or a value is out of range.</exception>
    public ModelParameters(string model, IReadOnlyList<Parameter> known, IEnumerable<KeyValuePair<string, string>> given)
    {
        foreach (var (name, text) in given)
        {
            var parameter = known.FirstOrDefault(p => p.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw Refusal($"{model} has no parameter {UserText.Quote(name)}", known);
            var value = parameter.Canonical(text)
                ?? throw Refusal($"{parameter.Name} must be {parameter.Allowed}, not {UserText.Quote(text)}", known);
            if (!values.TryAdd(parameter.Name, value))
            {
                throw new InputException($"{parameter.Name} is set twice");
            }
        }
    }

    /// <summary>Splits <c>NAME=VALUE</c> settings, as given to <c>--set</c> or written by <see cref="ToString"/>.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Split(IEnumerable<string> settings) =>
        settings.Select(setting => setting.Split('=', 2) is [var name, var value]
            ? KeyValuePair.Create(name, value)
            : throw new InputException($"a parameter is set as NAME=VALUE, not {UserText.Quote(setting)}"));

    public IReadOnlyDictionary<string, string> Values => values;

    public double? Number(Parameter parameter) => Word(parameter) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    public string? Word(Parameter parameter) => values.GetValueOrDefault(parameter.Name);

    /// <summary>The settings in one spelling, such as <c>area=3293.34 rate=0.005897</c>.</summary>
    public override string ToString() => string.Join(' ', values.Select(pair => $"{pair.Key}={pair.Value}"));

    private static InputException Refusal(string cause, IReadOnlyList<Parameter> known) => new(known.Count == 0
        ? $"{cause}; it takes none"
        : $"{cause}; the parameters are {string.Join(", ", known.Select(p => $"{p.Name} ({p.Allowed})"))}");
}
