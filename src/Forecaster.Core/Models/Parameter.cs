using System.Globalization;

namespace Forecaster.Core.Models;

/// <summary>Something that a user can set: a number in a range, or one of a few words.</summary>
internal sealed class Parameter
{
    private readonly double least;
    private readonly double most;
    private readonly string[] choices = [];

    public Parameter(string name, string meaning, double least, double most) =>
        (Name, Meaning, this.least, this.most) = (name, meaning, least, most);

    public Parameter(string name, string meaning, params string[] choices) => (Name, Meaning, this.choices) = (name, meaning, choices);

    public string Name { get; }

    public string Meaning { get; }

    public string Allowed => choices.Length > 0 ? string.Join(" or ", choices) : $"{UserText.Number(least)} to {UserText.Number(most)}";

    /// <summary>The one spelling of the value that is stored, or null if the value is not allowed.</summary>
    public string? Canonical(string text)
    {
        if (choices.Length > 0)
        {
            return Array.Find(choices, choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? UserText.Number(number)
            : null;
    }
}
