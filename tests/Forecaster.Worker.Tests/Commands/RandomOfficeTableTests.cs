using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>Tables with a country among its provinces, rounding, ages, footnotes and a block for each sex, read under a parent.</summary>
public class RandomOfficeTableTests
{
    private const int Tables = 200;
    private const string Parent = "Whole", Country = "Alderland";

    private static readonly string[] Provinces = ["Birchmoor", "Corwick", "Dunmere", "Elmstead", "Fenland", "Garth"];

    private static readonly (string Male, string Female)[] Sexes =
        [("Males", "Females"), ("Sex: Men", "Sex: Women"), ("Männlich", "Weiblich"), ("Population, hommes", "Population, femmes")];

    [Fact]
    public async Task EveryReading_WithAnyAdviceThatIsGiven_HasOnlyRightValues()
    {
        using var folder = new TempFolder();
        var whole = 0;
        for (var seed = 0; seed < Tables; seed++)
        {
            var (text, truth) = Table(new Random(seed));
            string[] read = ["read", folder.Write($"{seed}.csv", text), "--parent", Parent, "--format", "json"];
            var first = await CommandRun.Of(read);
            var advice = first.ExitCode == 0 ? [[]] : Suggestions.All(first.Error).Where(choice => !choice.Contains("COLUMN")).ToList();
            foreach (var choice in advice)
            {
                var output = await CommandRun.OutputOf([.. read, .. choice.Select(word => word == "NAME" ? "population" : word)]);
                var counts = JsonElement.Parse(output).EnumerateArray()
                    .Select(row => $"{row.Text("region")} {row.Text("sex")} {row.Text("age")} {row.Text("year")} {row.Text("value")}")
                    .ToHashSet();
                Assert.True(
                    counts.IsSubsetOf(truth), $"Seed {seed}, {string.Join(' ', choice)}: {counts.Except(truth).FirstOrDefault()}\n{text}");
                whole += counts.SetEquals(truth) ? 1 : 0;
            }
        }

        // Refusing everything would never misread.
        Assert.InRange(whole, Tables * 9 / 10, int.MaxValue);
    }

    private static (string Text, HashSet<string> Truth) Table(Random random)
    {
        var (places, unit) = (Provinces[..random.Next(2, 7)], random.Next(2) == 0 ? 1 : 1000);
        var (hasAges, hasFootnotes, words) = (random.Next(2) == 0, random.Next(2) == 0, Sexes[random.Next(Sexes.Length)]);
        (string Title, string Sex)[] blocks = random.Next(2) == 0 ? [("", "")] : [(words.Male, "male"), (words.Female, "female")];
        var years = Enumerable.Range(2020, random.Next(1, 4)).ToList();
        var (lines, truth, countryAt) = (new List<string>(), new HashSet<string>(), random.Next(places.Length + 1));
        string[] ages = hasAges ? ["0-64", "65+"] : [""];
        foreach (var (title, sex) in blocks)
        {
            lines.AddRange(["", random.Next(3) > 0 || lines is [] ? $"Population{(unit > 1 ? " (thousands)" : "")}" : "", title]);
            lines.Add($"Region,{(hasAges ? "Age," : "")}{string.Join(',', years)}");
            var people = (from place in places from age in ages from year in years select (place, age, year))
                .ToDictionary(cell => cell, _ => (double)random.Next(3_000_000, 9_000_000));
            foreach (var (place, age) in places[..countryAt].Append(Country).Concat(places[countryAt..])
                .SelectMany(_ => ages, (one, age) => (one, age)))
            {
                var values = years.ConvertAll(year => Math.Round(
                    people.Where(one => (place == Country || one.Key.place == place) && (one.Key.age, one.Key.year) == (age, year))
                        .Sum(one => one.Value) / unit));
                lines.Add(
                    $"{place}{(hasFootnotes && place == places[0] ? " 1" : "")},{(hasAges ? $"{age}," : "")}{string.Join(',', values)}");
                truth.UnionWith(
                    years.Zip(values, (year, value) => $"{(place == Country ? Parent : place)} {sex} {age} {year} {value * unit}"));
            }
        }

        return (string.Join('\n', lines.Skip(1).Concat(hasFootnotes ? ["", "Footnotes:", "1,Its borders were moved."] : [])), truth);
    }
}
