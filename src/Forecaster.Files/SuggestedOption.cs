namespace Forecaster.Files;

/// <summary>What a suggested option's value is, which decides how it is written and whether it can be tried.</summary>
internal enum OptionValueKind
{
    /// <summary>Any text, such as a file's own heading. It is quoted where a shell would need that.</summary>
    Text,

    /// <summary>Numbers of the reader's own making, such as the ranges <c>1-3,5-</c>, which no shell changes.</summary>
    Numbers,

    /// <summary>A word such as <c>NAME</c>, in whose place the user must put a value.</summary>
    Placeholder,

    /// <summary>The option is a switch, and is written with no value.</summary>
    Switch,
}

/// <summary>One option of a <see cref="Suggestion"/>.</summary>
/// <param name="Name">With its dashes.</param>
internal sealed record SuggestedOption(string Name, string Value, OptionValueKind Kind)
{
    public bool IsPlaceholder => Kind == OptionValueKind.Placeholder;

    /// <summary>As it would be typed on the command line.</summary>
    public string Text => Kind switch
    {
        OptionValueKind.Switch => Name,
        OptionValueKind.Text => $"{Name} {ShellQuoted(Value)}",
        _ => $"{Name} {Value}",
    };

    // Double quotes work in every shell, so single ones are used only where there is something to expand.
    private static string ShellQuoted(string value) =>
        value.Length > 0 && value.All(c => char.IsLetterOrDigit(c) || "_-.=".Contains(c)) ? value
        : !value.Any("\"$`\\!".Contains) ? $"\"{value}\""
        : $"'{value.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
