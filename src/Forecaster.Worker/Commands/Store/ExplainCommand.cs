using System.CommandLine;
using System.Text.Json;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.History;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;
using Forecaster.Storage.History;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class ExplainCommand : Command
{
    private readonly Argument<string> region = new("REGION") { Description = "The region whose forecast changed." };
    private readonly Option<string> indicator = new("--indicator") { Description = "The default is population.", HelpName = "NAME" };
    private readonly Option<string> from = new("--from") { Description = "The default is the version before --to.", HelpName = "VERSION" };
    private readonly Option<string> to = new("--to") { Description = "The default is the latest version.", HelpName = "VERSION" };
    private readonly DataOption data = new();
    private readonly FormatOption format = new();
    private readonly Terminal terminal;

    public ExplainCommand(Terminal terminal, SettingsSource settings)
        : base("explain", "Say how much of the change between two versions of a stored forecast came from each cause.")
    {
        this.terminal = terminal;
        Add(region);
        Add(indicator);
        Add(from);
        Add(to);
        Add(data);
        Add(format);
        SetAction((parsed, cancellation) => ExplainAsync(parsed, settings.Load(data.Setting(parsed)), cancellation));
    }

    /// <summary>A column for each year. The first row is the earlier version, and the causes' rows add up from it to the last.</summary>
    private static Rows ToRows(Explanation explanation)
    {
        var years = explanation.Years;
        string[] columns = ["cause", "description", .. years.Select(year => Rows.Text(year.Year))];
        if (explanation is not { From: { } first, To: { } last, Years.Count: > 0 })
        {
            return new Rows(columns, []);
        }

        object?[][] rows =
        [
            Row("from", Title(first), years.Select(year => year.From)),
            .. explanation.Parts.Select(part => Row(Word(part.Cause), part.Description, part.Effects)),
            Row("to", Title(last), years.Select(year => year.To)),
        ];
        return new Rows(columns, rows);

        static object?[] Row(string cause, string description, IEnumerable<long> values) => [cause, description, .. values.Cast<object>()];

        static string Word(Cause cause) => JsonNamingPolicy.KebabCaseLower.ConvertName(cause.ToString());

        static string Title(ExplainedVersion version) => $"version {version.Version}, from counts up to {version.Origin}";
    }

    private async Task ExplainAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        var name = parsed.GetRequiredValue(region);
        var (key, slug) = (RegionKey.Parse(name), Indicators.Parse(parsed.GetValue(indicator) ?? Indicators.Population));
        var first = ForecastVersion.Number(from.Name, parsed.GetValue(from));
        var last = ForecastVersion.Number(to.Name, parsed.GetValue(to));
        using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
        var explanation = await store.Database.ReadAsync(s => s.ExplanationAsync(key, slug, first, last, _ => true), cancellation);
        if (explanation?.To is null)
        {
            throw new InputException(explanation is null
                ? $"the store has no region {UserText.Quote(name)}"
                : $"the store has no forecast of {slug} for {UserText.Quote(name)}: check --indicator, or do a run first");
        }

        if (parsed.GetValue(format) == RowFormat.Json)
        {
            await terminal.Output.WriteLineAsync(JsonSerializer.Serialize(explanation, MessageJson.Options));
            await terminal.Output.FlushAsync(cancellation);
            return;
        }

        ToRows(explanation).Write(terminal.Output, parsed.GetValue(format));
        var extended = string.Join(", ", explanation.Years.Where(year => year.Extended).Select(year => year.Year));
        if (explanation.Note is not null || extended != "")
        {
            var note = explanation.Note
                ?? $"version {explanation.From!.Version} did not reach {extended}; its model was carried on that far";
            await terminal.Error.WriteLineAsync($"note: {note}");
        }
    }
}
