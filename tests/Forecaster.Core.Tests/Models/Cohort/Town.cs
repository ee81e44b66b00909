using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Tests.Models.Cohort;

/// <summary>A simulated place by single ages, with a cohort-component step of its own to test the model against.</summary>
internal sealed class Town
{
    public const int BaseYear = 2000;

    private static readonly Sex[] Sexes = [Sex.Female, Sex.Male];

    private double[][] people;

    public Town(double size)
    {
        var shape = Ages
            .Select(age => Math.Exp(-(0.005 * age) - Ages.Take(age).Sum(DeathRate)) * (1 + (0.2 * Math.Sin(age / 4.0))))
            .ToList();
        people = [.. Sexes.Select(_ => shape.Select(share => share / shape.Sum() * size / 2).ToArray())];
    }

    public static Model Model { get; } = ModelCatalog.Parse("cohort").For(Indicators.Population);

    public int Year { get; private set; } = BaseYear;

    public double FertilityFactor { get; set; } = 1;

    /// <summary>The net migration rate at each age.</summary>
    public Func<int, double> Migration { get; set; } = _ => 0;

    /// <summary>In the last year that was lived.</summary>
    public double Births { get; private set; }

    /// <inheritdoc cref="Births"/>
    public double Deaths { get; private set; }

    public Count Total => new(Indicators.Population, Year, people.Sum(sex => sex.Sum()));

    private static IEnumerable<int> Ages => Enumerable.Range(0, 101);

    public static IndicatorForecast Forecast(IEnumerable<Count> counts, int horizon = 5, Model? model = null) =>
        (model ?? Model).Forecast((model ?? Model).Advance(null, counts)!, horizon)[0];

    /// <summary>A base table of the first size, and the rest as totals of the years that follow.</summary>
    public static List<Count> Series(params double[] totals) =>
    [
        .. new Town(totals[0]).Inputs(),
        .. totals.Skip(1).Select((total, i) => new Count(Indicators.Population, BaseYear + 1 + i, total)),
    ];

    public List<Count> Inputs(int width = 5) => [.. Table(width), .. Rates()];

    public List<Count> Table(int width = 5, int open = 100) =>
    [
        .. from sex in Sexes
           from ages in Ages.GroupBy(age => Math.Min(age, open) / width * width)
           let age = new AgeGroup(ages.Key, ages.Key == open ? null : ages.Max())
           select new Count(Indicators.Population, Year, ages.Sum(one => people[(int)sex][one])) { Sex = sex, Age = age },
    ];

    public List<Count> Rates() =>
    [
        .. Enumerable.Range(15, 35).Select(age => new Count("fertility-rate", Year, BirthRate(age)) { Age = new(age, age) }),
        .. Ages.Select(age => new Count("mortality-rate", Year, DeathRate(age)) { Age = new(age, age == 100 ? null : age) }),
    ];

    /// <summary>Lives through some years, and gives what is counted after each.</summary>
    public List<Count> Live(int years, Func<Town, IEnumerable<Count>>? count = null)
    {
        var counts = new List<Count>();
        for (var i = 0; i < years; i++)
        {
            double[][] next = [new double[101], new double[101]];
            foreach (var (sex, age) in Sexes.SelectMany(_ => Ages, (sex, age) => ((int)sex, age)))
            {
                var older = Math.Min(age + 1, 100);
                next[sex][older] += people[sex][age] * Math.Exp(Migration(age) - ((DeathRate(age) + DeathRate(older)) / 2));
            }

            Births = Ages.Sum(age => BirthRate(age) * (people[0][age] + next[0][age]) / 2);
            Deaths = Ages.Sum(
                age => (people[0][age] + people[1][age]) * (1 - Math.Exp(-(DeathRate(age) + DeathRate(Math.Min(age + 1, 100))) / 2)));
            var infants = Births * (1 - DeathRate(0));
            (next[0][0], next[1][0]) = (infants / 2.05, infants * 1.05 / 2.05);
            (people, Year) = (next, Year + 1);
            counts.AddRange(count?.Invoke(this) ?? [Total]);
        }

        return counts;
    }

    private static double DeathRate(int age) => 0.0005 + (3e-5 * Math.Exp(0.095 * age));

    private double BirthRate(int age) => age is >= 15 and < 50 ? FertilityFactor * 0.13 * Math.Exp(-Math.Pow((age - 29) / 8.5, 2)) : 0;
}
