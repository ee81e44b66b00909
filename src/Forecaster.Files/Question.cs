using Forecaster.Core;

namespace Forecaster.Files;

/// <summary>The refusal of a file that could be read in several ways. It ends with the options that settle it, ready to paste.</summary>
internal static class Question
{
    /// <summary>Ends the refusal of an unreadable cell. It is taken off again where skipping would hide the cause.</summary>
    public const string SkipAdvice = "or add --skip-unreadable to leave out what cannot be read";

    private const int MaxChoices = 12;

    /// <param name="choices">The likeliest first.</param>
    public static InputException Ask(string place, string cause, params IEnumerable<string> choices) =>
        new(WithChoices($"{place}: {cause}.", choices));

    /// <summary>Puts the place before the cause of any refusal.</summary>
    public static T At<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            throw new InputException($"{place}: {exception.Message}", exception);
        }
    }

    public static string WithChoices(string cause, IEnumerable<string> choices)
    {
        var list = choices.Distinct().ToList();
        var more = list.Count > MaxChoices ? $"\n  … and {list.Count - MaxChoices} more" : "";
        return $"{cause} Add{(list.Count > 1 ? " one of" : "")}:\n  {string.Join("\n  ", list.Take(MaxChoices))}{more}";
    }

    /// <summary>An option and its value, quoted for any shell: in double quotes, unless there is something to expand.</summary>
    public static string Option(string name, string value)
    {
        value = UserText.Printable(value);
        return value.Length > 0 && value.All(c => char.IsLetterOrDigit(c) || "_-.=".Contains(c)) ? $"{name} {value}"
            : !value.Any("\"$`\\!".Contains) ? $"{name} \"{value}\""
            : $"{name} '{value.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }

    /// <summary>The first few of some texts, quoted.</summary>
    public static string List(IEnumerable<string> texts, int most = 8)
    {
        var list = texts.Take(most + 1).Select(UserText.Quote).ToList();
        return string.Join(", ", list.Count > most ? [.. list[..most], "…"] : list);
    }
}
