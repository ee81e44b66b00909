using Forecaster.Core;

namespace Forecaster.Files;

/// <summary>The refusal of a file that could be read in several ways. Its message ends with the options that settle it.</summary>
internal sealed class Question : IInputFault
{
    private const int MostListed = 12;

    /// <param name="cause">A whole sentence, which starts with the place.</param>
    /// <param name="suggestions">The likeliest first.</param>
    public Question(string cause, IEnumerable<Suggestion> suggestions)
    {
        var distinct = suggestions.DistinctBy(suggestion => suggestion.Text).ToList();
        Cause = cause;
        Suggestions = [.. distinct.Take(MostListed)];
        Unlisted = distinct.Count - Suggestions.Count;
    }

    public string Cause { get; }

    /// <summary>The likeliest few.</summary>
    public IReadOnlyList<Suggestion> Suggestions { get; }

    /// <summary>How many more suggestions there were than are listed.</summary>
    public int Unlisted { get; }

    /// <summary>Where the suggestions come from trying those of an earlier question, how many that one had left unlisted.</summary>
    public int Untried { get; init; }

    /// <summary>The name of an option that the user gave, and must leave out for any suggestion to work.</summary>
    public string? Replaces { get; init; }

    /// <summary>The lines that end the list, where it is not whole.</summary>
    public IEnumerable<string> Omissions => new[] { Unlisted, Untried }.Where(count => count > 0).Select(count => $"… and {count} more");

    public string Message => $"{Cause} Add{(Suggestions.Count > 1 ? " one of" : "")}:\n  "
        + string.Join("\n  ", Suggestions.Select(suggestion => suggestion.Text).Concat(Omissions));

    /// <param name="suggestions">The likeliest first.</param>
    public static InputException Ask(string place, string cause, params IEnumerable<Suggestion> suggestions) =>
        new(new Question($"{place}: {cause}.", suggestions));

    /// <summary>Asks for options in place of one that the user gave. The cause must tell them to leave it out.</summary>
    public static InputException AskInPlaceOf(string option, string place, string cause, params IEnumerable<Suggestion> suggestions) =>
        new(new Question($"{place}: {cause}.", suggestions) { Replaces = option });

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

    /// <summary>The first few of some texts, quoted.</summary>
    public static string List(IEnumerable<string> texts, int most = 8)
    {
        var list = texts.Take(most + 1).Select(UserText.Quote).ToList();
        return string.Join(", ", list.Count > most ? [.. list[..most], "…"] : list);
    }
}
