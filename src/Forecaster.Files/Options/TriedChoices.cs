using System.Text.RegularExpressions;
using Forecaster.Core;

namespace Forecaster.Files.Options;

/// <summary>Tries what a refusal suggests before it is shown, so that every choice gives a reading and shows a value of it.</summary>
/// <param name="amended">The file with some options added, and perhaps one left out.</param>
internal sealed partial class TriedChoices(Func<IEnumerable<ReadingOption>, string?, CountFile> amended)
{
    // Each try reads the whole file, so there is a limit to the tries, and a reading of many counts uses up more of it.
    private const int CountsInTry = 100_000;
    private const int MostFollowUps = 3;
    private const int MostAnswers = 4;

    private long triesLeft = 60;

    public string Reworded(string refusal)
    {
        var (cause, choices) = ReadingChoice.Split(refusal);
        if (choices is [])
        {
            var hidesCause = refusal.EndsWith(Question.SkipAdvice, StringComparison.Ordinal) && !SkipsLittle();
            return hidesCause ? refusal[..^Question.SkipAdvice.Length].TrimEnd(' ', ',') : refusal;
        }

        var without = LeftOut().Match(cause).Groups[1].Value is [_, ..] name ? name : null;

        // The likeliest choice is shown with each answer to what it leaves open, such as the decimal mark. The others have one.
        var tried = choices.Where(choice => choice.Options is [_, ..])
            .SelectMany((choice, i) => Try(choice, [], without).Take(i == 0 ? MostAnswers : 1)).ToList();
        var more = choices[^1].Options is [] ? $"\n  {choices[^1].Text}" : "";
        return tried is [] ? $"{cause} No option was found that gives a reading" : Question.WithChoices(cause, tried) + more;
    }

    // Where most of a file cannot be read, the cause is no stray slip, and skipping would hide it.
    private bool SkipsLittle()
    {
        try
        {
            var summary = amended([new("skip-unreadable", "true")], null).Summary();
            return summary.Skipped <= Math.Max(2, summary.Measurements / 2);
        }
        catch (InputException exception)
        {
            return ReadingChoice.Split(exception.Message).Choices is [_, ..];
        }
    }

    /// <returns>The choice, with those that must follow it and a value, for each way in which it leads to a reading.</returns>
    private IEnumerable<string> Try(ReadingChoice choice, List<ReadingChoice> earlier, string? without)
    {
        List<ReadingChoice> all = [.. earlier, choice];
        var options = all.SelectMany(one => one.Options).ToList();
        if (options.Exists(option => option.Value == "COLUMN") || triesLeft-- <= 0)
        {
            // Only the user can say which columns.
            return triesLeft >= 0 && earlier is [] ? [choice.Text] : [];
        }

        try
        {
            var file = amended(options.Select(StandIn), without);
            triesLeft -= file.Summary().Measurements / CountsInTry;
            var first = file.Submissions().SelectMany(part => part.Measurements).First();
            var parts = all.ConvertAll(one => one.Text.Split("  (", 2));
            var value = first.Value is { } number ? UserText.Number(number) : "none";
            var shown = options.TrueForAll(option => StandIn(option) == option)
                ? $"gives {value} for {UserText.Quote(first.Region)} in {first.Year}"
                : $"gives {value} first";
            var remarks = parts.SelectMany(part => part.Skip(1), (_, remark) => remark[..^1]).Append(shown);
            return [$"{string.Join(' ', parts.Select(part => part[0]))}  ({string.Join("; ", remarks)})"];
        }
        catch (InputException exception)
        {
            var next = earlier.Count < MostFollowUps ? ReadingChoice.Split(exception.Message).Choices : [];
            return next is [] && OfPeople(choice) is { } people
                ? Try(people, earlier, without)
                : next.Where(one => one.Options.Except(options).Any()).Take(2).SelectMany(one => Try(one, all, without));
        }
    }

    // Some files, such as one with a month of each year, are read only as a population.
    private static ReadingChoice? OfPeople(ReadingChoice choice) => choice.Text.Contains("--indicator NAME", StringComparison.Ordinal)
        ? new(
            choice.Text.Replace("--indicator NAME", "--indicator population", StringComparison.Ordinal),
            [.. choice.Options.Select(option => option.Name == "indicator" ? option with { Value = "population" } : option)])
        : null;

    private static ReadingOption StandIn(ReadingOption option) => option switch
    {
        ("indicator", "NAME") => option with { Value = "count" },
        ("region", "NAME") => option with { Value = "region" },
        ("year", "YEAR") => option with { Value = "2000" },
        _ => option,
    };

    [GeneratedRegex("[Ll]eave (?:that )?--(sum|where) ")]
    private static partial Regex LeftOut();
}
