using System.CommandLine;
using Forecaster.Core;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models;
using Forecaster.Files.Options;

namespace Forecaster.Worker.Commands.Backtest;

/// <summary><c>--model A,B</c> and <c>--set</c>. A setting goes to each of the models that has that parameter.</summary>
internal sealed class ModelListArguments
{
    private readonly Option<string[]> set = ModelArguments.SetOption();
    private readonly Option<string[]> models = new("--model")
    {
        Description = $"The models to score: {string.Join(", ", ModelCatalog.All.Select(kind => kind.Name))}. "
            + $"The default is {ModelCatalog.Default.Kind.Name}.",
        HelpName = "A,B",
    };

    public ModelListArguments(Command command)
    {
        command.Add(models);
        command.Add(set);
    }

    /// <exception cref="InputException">A model is unknown, or none takes a setting.</exception>
    public IReadOnlyList<ModelChoice> Choices(ParseResult parsed)
    {
        List<ModelKind> kinds = parsed.GetValue(models) is [_, ..] lists
            ? [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Select(Find).Distinct()]
            : [ModelCatalog.Default.Kind];
        var settings = ModelParameters.Split(parsed.GetValue(set) ?? []).ToList();
        return [.. kinds.Select(kind => new ModelChoice(kind, settings.Where(setting => IsFor(kind, setting.Key))))];

        // A setting that no model has goes to all, and the first refuses it with the list of its parameters.
        bool IsFor(ModelKind kind, string name) => Has(kind, name) || !kinds.Exists(other => Has(other, name));
    }

    private static ModelKind Find(string name) =>
        Baseline.All.FirstOrDefault(baseline => baseline.Kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Kind
        ?? ModelCatalog.Find(name);

    private static bool Has(ModelKind kind, string name) =>
        kind.Parameters.Any(parameter => parameter.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
}
