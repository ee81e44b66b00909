using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Tests.Demography;

/// <summary>World Population Prospects 2019 for eight countries, as counts. A period's rates are dated at its start.</summary>
internal sealed class UnitedNations
{
    public ILookup<string, Count> Population { get; } = Read("population", row => BySex("population", row, Age(row[2])));

    public ILookup<string, Count> Fertility { get; } =
        Read("fertility", row => [new Count("fertility-rate", Year(row), Number(row[3])) { Age = Age(row[2]) }]);

    public ILookup<string, Count> Mortality { get; } = Read("mortality", row => BySex("mortality-rate", row, (int)Number(row[2]) switch
    {
        0 => new(0, 0),
        1 => new(1, 4),
        100 => new(100, null),
        var first => new(first, first + 4),
    }));

    public ILookup<string, Count> LifeExpectancy { get; } = Read("summary", row => BySex("e0", row, null, column: 4));

    private static ILookup<string, Count> Read(string name, Func<string[], Count[]> counts) =>
        File.ReadLines(SharedData.File($"ages/wpp2019-{name}.csv")).Skip(1).Select(line => line.Split(','))
            .SelectMany(counts, (row, count) => (Country: row[0], Count: count))
            .ToLookup(one => one.Country, one => one.Count);

    private static Count[] BySex(string indicator, string[] row, AgeGroup? age, int column = 3) =>
        [.. Enum.GetValues<Sex>().Select(sex => new Count(indicator, Year(row), Number(row[column + (int)sex])) { Sex = sex, Age = age })];

    private static int Year(string[] row) => (int)Number(row[1][..4]);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static AgeGroup Age(string text) => AgeGroup.TryParse(text, out var age) ? age : throw new FormatException(text);
}
