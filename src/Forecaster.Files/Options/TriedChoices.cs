using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Options;

/// <summary>Tries what a refusal suggests before it is shown, so that every choice gives a reading and shows a value of it.</summary>
/// <param name="amended">The file with some options added, and perhaps the one of a given name left out.</param>
internal sealed class TriedChoices(Func<IEnumerable<SuggestedOption>, string?, CountFile> amended)
{
    // Each try reads the whole file, so there is a limit to the tries, and a reading of many counts uses up more of it.
    private const int CountsInTry = 100_000;
    private const int MostFollowUps = 3;
    private const int MostAnswers = 4;

    private long triesLeft = 60;

    /// <summary>The refusal to show, with only the advice that has been found to work.</summary>
    public InputException Verified(InputException refusal) => refusal.Fault switch
    {
        Question question => Verified(question, refusal),
        UnreadableEntry entry when !SkipsLittle() => new InputException(entry with { SuggestsSkipping = false }, refusal),
        _ => refusal,
    };

    private InputException Verified(Question question, InputException refusal)
    {
        // The likeliest suggestion is shown with each answer to what it leaves open, such as the decimal mark. The others have one.
        var tried = question.Suggestions
            .SelectMany((suggestion, i) => Try(suggestion, [], question.Replaces).Take(i == 0 ? MostAnswers : 1)).ToList();
        var verified = new Question(question.Cause, tried) { Untried = question.Unlisted, Replaces = question.Replaces };
        return tried is []
            ? new InputException($"{question.Cause} No option was found that gives a reading", refusal)
            : new InputException(verified, refusal);
    }

    // Where most of a file cannot be read, the cause is no stray slip, and skipping would hide it.
    private bool SkipsLittle()
    {
        try
        {
            var summary = amended(Suggestion.Switch("--skip-unreadable").Options, null).Summary();
            return summary.Skipped <= Math.Max(2, summary.Measurements / 2);
        }
        catch (InputException exception)
        {
            return exception.Fault is Question;
        }
    }

    /// <param name="earlier">The answers to the questions that led to this one.</param>
    /// <returns>The suggestion, with those that must follow it and a value, for each way in which it leads to a reading.</returns>
    private IEnumerable<Suggestion> Try(Suggestion suggestion, List<Suggestion> earlier, string? without)
    {
        List<Suggestion> answers = [.. earlier, suggestion];
        var whole = Suggestion.Together(answers);

        // Only the user can say which columns, so such a suggestion is shown untried.
        if (whole.Options.Any(option => option is { Name: "--column", IsPlaceholder: true }) || triesLeft-- <= 0)
        {
            return triesLeft >= 0 && earlier is [] ? [suggestion] : [];
        }

        try
        {
            var file = amended(whole.Options.Select(WithSampleValue), without);
            triesLeft -= file.Summary().Measurements / CountsInTry;
            var first = file.Submissions().SelectMany(part => part.Measurements).First();
            var value = first.Value is { } number ? UserText.Number(number) : "none";
            var remark = whole.Options.Any(option => option.IsPlaceholder)
                ? $"gives {value} first"
                : $"gives {value} for {UserText.Quote(first.Region)} in {first.Year}";
            return [whole.WithRemark(remark)];
        }
        catch (InputException exception)
        {
            var followUps = earlier.Count < MostFollowUps && exception.Fault is Question next ? next.Suggestions : [];
            return followUps is [] && AsPopulation(suggestion) is { } population
                ? Try(population, earlier, without)
                : followUps.Where(one => one.Options.Except(whole.Options).Any()).Take(2).SelectMany(one => Try(one, answers, without));
        }
    }

    // Some files, such as one with a month of each year, are read only as a population.
    private static Suggestion? AsPopulation(Suggestion suggestion)
    {
        var population = new SuggestedOption("--indicator", Indicators.Population, OptionValueKind.Text);
        return suggestion.Options.Any(IsOpenIndicator)
            ? suggestion with { Options = [.. suggestion.Options.Select(option => IsOpenIndicator(option) ? population : option)] }
            : null;

        static bool IsOpenIndicator(SuggestedOption option) => option is { Name: "--indicator", IsPlaceholder: true };
    }

    // Any valid value in a placeholder's place shows whether the rest of the file can be read.
    private static SuggestedOption WithSampleValue(SuggestedOption option) => option switch
    {
        { IsPlaceholder: true, Name: "--indicator" } => option with { Value = "count" },
        { IsPlaceholder: true, Name: "--region" } => option with { Value = "region" },
        { IsPlaceholder: true, Name: "--year" } => option with { Value = "2000" },
        _ => option,
    };
}
