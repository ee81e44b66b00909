namespace Forecaster.Files.Options;

/// <summary>One way to settle a file that could be read in several, as the reply to an upload gives it.</summary>
/// <param name="Text">As it would be typed on the command line, perhaps with a remark.</param>
/// <param name="Options">The same, as parameters to add to the query.</param>
internal sealed record ReadingChoice(string Text, IReadOnlyList<ReadingOption> Options)
{
    /// <summary>One for each line of the question's list. A line that says how many were omitted has no options.</summary>
    public static List<ReadingChoice> AllOf(Question question) =>
    [
        .. question.Suggestions.Select(one => new ReadingChoice(one.Text, [.. one.Options.Select(ReadingOption.Of)])),
        .. question.Omissions.Select(line => new ReadingChoice(line, [])),
    ];
}

/// <param name="Name">Without its dashes.</param>
internal sealed record ReadingOption(string Name, string Value)
{
    public static ReadingOption Of(SuggestedOption option) => new(option.Name.TrimStart('-'), option.Value);
}
