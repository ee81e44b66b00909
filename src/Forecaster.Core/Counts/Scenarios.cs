namespace Forecaster.Core.Counts;

/// <summary>A scenario is the main forecast's assumptions, with its own laid over them. In code the main forecast's name is null.</summary>
internal static class Scenarios
{
    public const string Main = "main";

    /// <summary>Why the text is no scenario's name, or null.</summary>
    public static string? Fault(string? name) => name is null or "" || Indicators.Fault(name) is null
        ? null
        : $"scenario {UserText.Quote(name)} must be a lower-case slug of up to {Limits.IndicatorLength} characters, such as low-fertility";

    /// <exception cref="InputException">The text is no scenario's name.</exception>
    public static string? Parse(string? name) =>
        Fault(name) is { } fault ? throw new InputException(fault) : name is "" or Main ? null : name;

    /// <summary>The assumptions that one region's forecast meets under a scenario, earliest first.</summary>
    public static List<Assumed> Overlay(List<Assumed> main, List<Assumed> own)
    {
        // People and migrants cannot both be assumed, and a rate that the scenario gives by values is met exactly.
        var indicators = own.Select(one => one.Indicator).ToHashSet();
        var valued = own.Where(one => Assumed.IsRate(one.Indicator) && !one.IsFactor).Select(one => (one.Indicator, one.Sex)).ToHashSet();
        var kept = main.Where(one => one.Indicator switch
        {
            Indicators.Population when indicators.Contains(Assumed.NetMigration) => false,
            Assumed.NetMigration when indicators.Contains(Indicators.Population) => false,
            _ => !(one.IsFactor && valued.Contains((one.Indicator, one.Sex))),
        });
        return
        [
            .. kept.Concat(own).GroupBy(one => (one.Year, one.Indicator)).OrderBy(same => same.Key.Year)
                .SelectMany(same =>
                    OverlayYear([.. same.Where(one => one.Scenario is null)], [.. same.Where(one => one.Scenario is not null)])),
        ];
    }

    /// <summary>The same for one year of one indicator.</summary>
    private static IEnumerable<Assumed> OverlayYear(List<Assumed> main, List<Assumed> own)
    {
        if (main is [] || own is [])
        {
            return main.Concat(own);
        }

        // A factor on a rate stays beside the main forecast's assumption, since it multiplies the whole path that leads to it.
        if (Assumed.IsRate(own[0].Indicator))
        {
            return main.Where(one => !own.Exists(over => !over.IsFactor && over.Sex == one.Sex)).Concat(own);
        }

        // A new total takes the place of the main forecast's groups, and a factor on the total scales them.
        if (own.Find(one => !one.IsGroup) is { } total)
        {
            var isWhole = CoversEverybody(main);
            main = total.IsFactor
                ? main.ConvertAll(one => one.IsGroup ? Over(one, total) with { Sex = one.Sex, Age = one.Age } : one)
                : main.FindAll(one => !one.IsGroup);
            own = total.IsFactor && isWhole ? own.FindAll(one => one.IsGroup) : own;
        }

        var byGroup = main.ToDictionary(one => (one.Sex, one.Age));
        own = own.ConvertAll(one => byGroup.Remove((one.Sex, one.Age), out var under) ? Over(under, one) : one);

        // Groups that overlap the scenario's give way, and so does a total that the groups now settle.
        var clashes = AssumedTable.All(byGroup.Values.Concat(own)).Exists(table => table.Fault is not null);
        var rest = byGroup.Values.Where(one => !(one.IsGroup && clashes)).ToList();
        return (CoversEverybody(rest.Concat(own)) ? rest.Where(one => one.IsGroup) : rest).Concat(own);
    }

    private static bool CoversEverybody(IEnumerable<Assumed> year) => AssumedTable.Among(year) is [{ Total: not null }];

    private static Assumed Over(Assumed main, Assumed own) => !own.IsFactor ? own
        : main.IsFactor ? own with { Value = own.Value * main.Value }
        : own with { Value = Math.Round(own.Value * main.Value), IsFactor = false, ConfirmedAt = own.ConfirmedAt ?? main.ConfirmedAt };
}
