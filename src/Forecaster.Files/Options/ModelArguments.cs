using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Models;

namespace Forecaster.Files.Options;

/// <summary>The options that assign a model to every series in the files that it suits.</summary>
internal sealed class ModelArguments
{
    private readonly Option<string[]> set = SetOption();
    private readonly Option<string> model = new("--model")
    {
        Description = $"The model for the files' series: {string.Join(", ", ModelCatalog.All.Select(kind => kind.Name))}.",
        HelpName = "NAME",
    };

    private readonly HorizonOption horizon = new("--own-horizon", "With --model, gives the files' series a horizon of their own.");

    public ModelArguments(Command command)
    {
        command.Add(model);
        command.Add(set);
        command.Add(horizon);
    }

    public static Option<string[]> SetOption() => new("--set")
    {
        Description = "Sets a parameter of the model. Repeat it for more; `forecaster models` lists them.",
        HelpName = "NAME=VALUE",
    };

    /// <summary>The submissions, each with the assignments that the options ask for.</summary>
    /// <exception cref="InputException">The model or a parameter is unknown, or the model suits none of the series.</exception>
    public IEnumerable<Submission> Assign(ParseResult parsed, IEnumerable<Submission> submissions)
    {
        var (name, settings, years) = (parsed.GetValue(model), parsed.GetValue(set) ?? [], parsed.GetValue(horizon));
        if (name is null && years is not null)
        {
            throw new InputException("--own-horizon is assigned with a model: add --model auto, or the series' own model and its --set");
        }

        if (name is null && settings.Length == 0)
        {
            return submissions;
        }

        var kind = name is null ? ModelCatalog.Default.Kind : ModelCatalog.Find(name);
        return Assign(new ModelChoice(kind, ModelParameters.Split(settings)).WithHorizon(years), submissions);
    }

    private static IEnumerable<Submission> Assign(ModelChoice choice, IEnumerable<Submission> submissions)
    {
        var parameters = choice.Parameters.Values.ToDictionary(pair => pair.Key, pair => (object)pair.Value);
        var anyAssigned = false;
        foreach (var submission in submissions)
        {
            yield return submission;

            // In submissions of their own, which keeps the file's within the limits and its id true to its content.
            var assignments = submission.Measurements
                .Where(measurement => choice.Kind.Suits(measurement.Indicator))
                .Select(measurement => (measurement.Region, measurement.Indicator))
                .Distinct()
                .Select(series => new ModelAssignment(series.Region, series.Indicator, choice.Kind.Name)
                {
                    Parameters = parameters,
                    Horizon = choice.Horizon,
                });
            foreach (var models in assignments.Chunk(Limits.SubmissionEntries / 10))
            {
                anyAssigned = true;
                yield return new Submission { Source = submission.Source, PartOf = submission.PartOf, Models = models };
            }
        }

        if (!anyAssigned)
        {
            throw new InputException(choice.Kind.Forecasts.Count == 0
                ? $"--model {choice.Kind.Name} needs a file with counts to forecast"
                : $"{choice.Kind.Name} forecasts {string.Join(" or ", choice.Kind.Forecasts)}, and the files have no such counts");
        }
    }
}
