using System.CommandLine;
using System.Globalization;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Filariasis;
using Forecaster.Core.Regions;
using Forecaster.Files.Options;
using Forecaster.Files.Output;
using Forecaster.Storage.Regions;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Stability;

internal sealed class StabilityCommand : Command
{
    private const int MostYears = 2000;

    // The start of the thesis's endemic trajectories.
    private static readonly Trajectory.Point DefaultStart = new(2, 7, 0);

    private readonly Option<string[]> set = ModelArguments.SetOption();
    private readonly FormatOption format = new();

    private readonly Option<string> trajectory = new("--trajectory")
    {
        Description = $"Also print the compartments year by year, for 1 to {MostYears} years.",
        HelpName = "YEARS",
    };

    private readonly Option<string> start = new("--start")
    {
        Description = "The carriers, chronic cases and infected mosquitoes that the trajectory starts from. The default is 2,7,0.",
        HelpName = "A,K,I",
    };

    private readonly DataOption data = new();
    private readonly Option<string> region = new("--region")
    {
        Description = "Start from this stored region's own estimate: its people, mosquitoes, bites and compartments.",
        HelpName = "NAME",
    };

    public StabilityCommand(Terminal terminal, SettingsSource settings)
        : base("stability", "Say whether filariasis dies out in the model, and what more screening or fewer bites would change.")
    {
        Add(set);
        Add(trajectory);
        Add(start);
        Add(region);
        Add(data);
        Add(format);
        SetAction(async (parsed, cancellation) =>
        {
            var given = ModelParameters.Split(parsed.GetValue(set) ?? []);
            var own =
                parsed.GetValue(region) is { } name ? await EstimateAsync(name, settings.Load(data.Setting(parsed)), cancellation) : null;
            var rates = FilariasisRates.From(new ModelParameters(FilariasisModel.Kind.Name, FilariasisRates.Parameters, given), own?.Rates);
            var course = Course(rates, parsed.GetValue(trajectory), parsed.GetValue(start), own?.Today ?? DefaultStart);
            var report = new StabilityReport(rates, course);
            Action<TextWriter> write = parsed.GetValue(format) switch
            {
                RowFormat.Json => report.WriteJson,
                RowFormat.Csv => report.WriteCsv,
                _ => report.WriteText,
            };
            write(terminal.Output);
        });
    }

    private static async Task<EstimatedDistrict> EstimateAsync(string name, Settings settings, CancellationToken cancellation)
    {
        using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
        var key = RegionKey.Parse(name);
        var loaded = await store.Database.ReadAsync(session => session.LoadRegionsAsync([key], _ => Series.Replay), cancellation);
        var record = loaded.GetValueOrDefault(key) ?? throw new InputException($"there is no region {UserText.Quote(name)}");
        record.Correct();
        return record.Series.Where(one => one is { Model: FilariasisModel, State: not null }).MaxBy(one => one.State!.Year) is { } series
            ? ((FilariasisModel)series.Model).District(series.State!)
            : throw new InputException($"{UserText.Quote(name)} has no counts under the model filariasis");
    }

    private static IReadOnlyList<Trajectory.Point>? Course(FilariasisRates rates, string? length, string? from, Trajectory.Point usual)
    {
        if (length is null)
        {
            return from is null ? null : throw new InputException("--start needs --trajectory YEARS");
        }

        return int.TryParse(length, CultureInfo.InvariantCulture, out var years) && years is >= 1 and <= MostYears
            ? Trajectory.From(rates, from is null ? usual : ParseStart(from), years)
            : throw new InputException($"--trajectory must be a whole number of years from 1 to {MostYears}, not {UserText.Quote(length)}");
    }

    private static Trajectory.Point ParseStart(string text)
    {
        return Array.ConvertAll(text.Split(','), Number) is [>= 0 and var carriers, >= 0 and var chronic, >= 0 and var mosquitoes]
            ? new Trajectory.Point(carriers, chronic, mosquitoes)
            : throw new InputException($"--start must be three numbers, none below zero, such as 2,7,0, not {UserText.Quote(text)}");

        static double Number(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
    }
}
