using System.Globalization;

namespace Forecaster.Files.Tests.Tables;

/// <summary>Made-up counts, written in one of the manual's layouts and spellings.</summary>
internal sealed class RandomTable
{
    private static readonly string[] Places =
        ["Jember", "Upplands Väsby", "Ha Noi", "São Paulo", "North Lake", "Côte-d'Or", "ACEH", "Kota Bogor", "Alderby", "Würzburg"];

    private readonly Random random;
    private readonly (string Label, string Shown)[] regions;
    private readonly int[] years;
    private readonly Dictionary<(int Region, int Year, int Sex), long?> values = [];
    private readonly (string Indicator, string Heading) subject;
    private readonly (string Group, string Point) style;
    private readonly string yearFormat;
    private readonly string total;
    private readonly bool hasTotals;
    private readonly List<string[]> rows = [];
    private bool isInThousands;

    public RandomTable(int seed)
    {
        random = new Random(seed);
        var hasCodes = Chance(0.3);
        regions =
        [
            .. Places.OrderBy(_ => random.Next()).Take(random.Next(2, 7))
                .Select((name, i) => hasCodes ? ($"0{114 + i} {name}", $"0{114 + i}=0{114 + i} {name}") : (name, name)),
        ];
        years = [.. Enumerable.Range(random.Next(1990, 2016), random.Next(2, 9))];
        subject = Pick(
            ("population", "Population"), ("population", "Jumlah Penduduk"), ("population", "Bevölkerung"), ("births", "Births"),
            ("tb-cases", "Tuberculosis cases"), ("dengue-cases", "Kasus DBD"));
        style = Pick(("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("'", "."));
        yearFormat = Pick("{0}", "{0}", "{0} [YR{0}]", "Mid-{0}", "31.12.{0}", "{0}-07-01");
        (total, hasTotals, isInThousands) = (Pick("Total", "Jumlah", "Insgesamt"), Chance(0.5), IsOfPeople && Chance(0.25));
        Draw();
        Pick(Long, YearsAcross, RegionsAcross, OneRegion, SexesAcross, Tidy, SideBySide, (Action)Sections)();
    }

    public ReadOptions Options { get; private set; } = Reading.None;

    /// <summary>What settles <c>1.234</c> where nothing in the table does.</summary>
    public DecimalMark DecimalMark => style.Point == "." ? DecimalMark.Point : DecimalMark.Comma;

    /// <summary>As <see cref="Reading.Counts(string, ReadOptions?)"/> gives them.</summary>
    public List<string> Expected { get; } = [];

    private bool IsOfPeople => subject.Indicator == "population";

    private string Subject => isInThousands ? $"{subject.Heading} ({Pick("thousands", "Ribu", "in 1000")})" : subject.Heading;

    private IEnumerable<int> Regions => Enumerable.Range(0, regions.Length);

    public string Text()
    {
        var (separator, end) = (Pick(",", ";", "\t", "|"), Pick("\n", "\r\n"));
        string Cell(string text) => text.Contains(separator, StringComparison.Ordinal) ? $"\"{text}\"" : text;
        var footnote = Pick("", "Source: district offices", $"{end}Note: figures of {years[^1]} may be revised");
        return string.Concat(rows.Select(row => string.Join(separator, row.Select(Cell)) + end)) + footnote;
    }

    // Sizes run from a handful of cases to millions, and some look like years.
    private void Draw()
    {
        var (size, gaps) = (Chance(0.15) ? 1000 : Math.Pow(10, (IsOfPeople ? 3 : 0.5) + (3.5 * random.NextDouble())), Pick(0, 0, 0.1));
        foreach (var region in Regions)
        {
            var level = size == 1000 ? size : size * (0.3 + random.NextDouble());
            foreach (var (year, sex) in years.SelectMany(year => new[] { (year, 0), (year, 1) }))
            {
                var value = (long)(level * (0.97 + (0.06 * random.NextDouble())));
                values[(region, year, sex)] = year != years[0] && Chance(gaps) ? null : isInThousands ? value / 100 * 100 : value;
            }
        }
    }

    private void Long()
    {
        rows.Add([Pick("Region", "District", "Kabupaten", "Gemeinde"), Pick("Year", "Tahun", "Jahr"), Subject]);
        foreach (var year in years)
        {
            rows.AddRange(Regions.Select(region => new[] { regions[region].Label, Year(year), Count(region, year) }));
            AddTotal([total, Year(year), Sum(year)]);
        }
    }

    private void Tidy()
    {
        isInThousands = false;
        rows.Add(["region", "indicator", "year", "value"]);
        foreach (var region in Regions)
        {
            // A tidy file's regions are taken letter for letter.
            regions[region].Shown = regions[region].Label;
            rows.AddRange(years.Select(year => new[] { regions[region].Label, subject.Indicator, Year(year), Count(region, year) }));
        }
    }

    private void SideBySide()
    {
        rows.Add(["District", "Year", Subject, Pick("Deaths", "Kematian", "Sterbefälle")]);
        foreach (var (region, year) in Regions.SelectMany(region => years.Select(year => (region, year))))
        {
            var deaths = random.Next(1, 900);
            Expected.Add($"{regions[region].Shown} deaths {year} {deaths}");
            rows.Add([regions[region].Label, Year(year), Count(region, year), $"{deaths}"]);
        }
    }

    private void YearsAcross()
    {
        AddTitle($"{Subject} by district");
        rows.Add([Pick("District", "Region", ""), .. years.Select(Year)]);
        rows.AddRange(Regions.Select(region => (string[])[regions[region].Label, .. years.Select(year => Count(region, year))]));
        AddTotal([total, .. years.Select(Sum)]);
    }

    private void RegionsAcross()
    {
        AddTitle(Subject);
        rows.Add(["Year", .. regions.Select(region => region.Label), .. If(hasTotals, total)]);
        rows.AddRange(years.Select(year =>
            (string[])[Year(year), .. Regions.Select(region => Count(region, year)), .. If(hasTotals, Sum(year))]));
    }

    private void OneRegion()
    {
        regions[0] = ("X", "X");
        Options = Options with { Region = "X" };
        rows.Add([Pick("Year", "Tahun"), Subject]);
        rows.AddRange(years.Select(year => new[] { Year(year), Count(0, year) }));
    }

    private void SexesAcross()
    {
        var (male, female) = Pick(("Male", "Female"), ("Laki-Laki", "Perempuan"), ("Hommes", "Femmes"), ("männlich", "weiblich"));
        var year = years[0];
        AddTitle($"{Subject} by district, {year}");
        rows.Add(["District", male, female, .. If(hasTotals, total)]);
        rows.AddRange(Regions.Select(region => (string[])
            [regions[region].Label, Count(region, year, 0), Count(region, year, 1), .. hasTotals ? [Count(region, year)] : (string[])[]]));
    }

    private void Sections()
    {
        rows.Add(["Year", Subject]);
        foreach (var region in Regions)
        {
            rows.Add([regions[region].Label]);
            rows.AddRange(years.Select(year => new[] { Year(year), Count(region, year) }));
        }
    }

    private void AddTitle(string title) => rows.AddRange([[title], .. Chance(0.5) ? [[]] : (string[][])[]]);

    private void AddTotal(string[] row) => rows.AddRange(hasTotals ? [row] : []);

    /// <summary>Spells a count, and expects it back.</summary>
    private string Count(int region, int year, int? sex = null)
    {
        if ((sex is { } one ? values[(region, year, one)] : Both(region, year)) is not { } value)
        {
            return Pick("..", ":", "x", "n/a");
        }

        var (mark, status) = Chance(0.05) ? Pick(("*", "provisional"), (" p", "provisional"), (" e", "estimated")) : ("", null);
        string?[] parts =
            [regions[region].Shown, IsOfPeople ? null : subject.Indicator, sex switch { 0 => "male", 1 => "female", _ => null }, $"{year}"];
        Expected.Add(string.Join(' ', parts.Append($"{value}").Append(status).OfType<string>()));
        return Number(value) + mark;
    }

    private long? Both(int region, int year) => values[(region, year, 0)] + values[(region, year, 1)];

    private string Sum(int year) => Regions.All(region => Both(region, year) is not null)
        ? Number(Regions.Sum(region => Both(region, year)!.Value))
        : "..";

    private string Number(long value) => (isInThousands ? value / 1000m : value).ToString(
        isInThousands ? "N1" : "N0", new NumberFormatInfo { NumberGroupSeparator = style.Group, NumberDecimalSeparator = style.Point });

    private string Year(int year) => string.Format(CultureInfo.InvariantCulture, yearFormat, year);

    private static string[] If(bool isThere, string cell) => isThere ? [cell] : [];

    private bool Chance(double chance) => random.NextDouble() < chance;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
