using System.Text.RegularExpressions;

namespace Forecaster.Files.Options;

/// <summary>One way to settle a file that could be read in several.</summary>
/// <param name="Text">As it would be typed on the command line, perhaps with a remark.</param>
/// <param name="Options">The same, as parameters to add to the query.</param>
internal sealed partial record ReadingChoice(string Text, IReadOnlyList<ReadingOption> Options)
{
    /// <summary>Takes apart a refusal that <see cref="Question"/> has worded. Any other has no choices.</summary>
    public static (string Cause, List<ReadingChoice> Choices) Split(string refusal)
    {
        if (QuestionPattern().Match(refusal) is not { Success: true } question)
        {
            return (refusal, []);
        }

        var choices = question.Groups["choice"].Captures.Select(line =>
            new ReadingChoice(line.Value, [.. OptionPattern().Matches(line.Value).Select(ToOption)]));
        return (question.Groups["cause"].Value, [.. choices]);
    }

    private static ReadingOption ToOption(Match match) => new(
        match.Groups["name"].Value,
        match.Groups["value"].Success ? string.Join('\'', match.Groups["value"].Captures) : "true");

    [GeneratedRegex(@"\A(?<cause>.*\.) Add( one of)?:(\n  (?<choice>[^\n]+))+\z", RegexOptions.Singleline)]
    private static partial Regex QuestionPattern();

    // Options up to the first remark, each bare or in a shell's quotes.
    [GeneratedRegex("""\G ?--(?<name>[a-z-]+)( ("(?<value>[^"]*)"|'(?<value>[^']*)'(\\''(?<value>[^']*)')*|(?!--)(?<value>[^ (]\S*)))?""")]
    private static partial Regex OptionPattern();
}

internal sealed record ReadingOption(string Name, string Value);
