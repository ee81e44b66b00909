using System.Text.RegularExpressions;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Spellings;

internal enum SeriesKind
{
    /// <summary>Says nothing of what is counted: <c>Total</c>, <c>Jumlah</c>, <c>Estimate</c>.</summary>
    Plain,

    /// <summary>Names an indicator.</summary>
    Known,

    /// <summary>A rate, a share, a density or an amount of money.</summary>
    NotCount,

    /// <summary>Some count that has no known indicator: <c>Number of households</c>.</summary>
    OtherCount,

    /// <summary>May as well be the name of a place.</summary>
    Unknown,
}

/// <summary>What a heading, a label or a title says is counted.</summary>
internal readonly partial record struct SeriesLabel(SeriesKind Kind, string? Indicator = null)
{
    private static readonly HashSet<string> People = Phrase.Set("""
        population populations pop popn popestimate poptotal penduduk populasi inhabitants residents bevolkerung bevolkerungsstand
        einwohner folkmangd befolkning befolkningen folketal folkemengde bevolking poblacion populacao popolazione vaesto vakiluku
        """);

    private static readonly HashSet<string> Cases =
        Phrase.Set("case cases kasus penderita pasien patients notifications notified reported new baru");
    private static readonly HashSet<string> Deaths = Phrase.Set("deaths kematian meninggal");
    private static readonly HashSet<string> Births = Phrase.Set("births kelahiran");

    private static readonly HashSet<string> Parts = Phrase.Set("""
        urban rural perkotaan perdesaan pedesaan married unmarried single divorced widowed kawin poor poverty miskin aged working foreign
        households
        """);

    private static readonly HashSet<string> Totals =
        Phrase.Set("total totals totalt totl totale jumlah jml sum all semua overall insgesamt gesamt ialt yhteensa totaal");

    private static readonly HashSet<string> Filler = Phrase.Set("""
        number numbers num no n count counts value values nilai banyaknya anzahl antal persons person people jiwa orang personen of the in
        on at as per dalam am x and sp resident usual usually midyear mid end annual yearly january jan july december 1 31 st census sensus
        supas estimate estimates estimated est estimasi projection projected proyeksi hasil live both sexes ages data table tabel
        thousand thousands ths ribu ribuan million millions juta tausend tsd 000 1000 mln pertengahan akhir provisional sementara yr
        actual billions thous rb s residente residentes estimada estimee stimata pessoas personas personnes persone habitantes
        """);

    private static readonly HashSet<string> Ratios = Phrase.Set("""
        % percent percentage pct pc persen persentase share proportion proporsi rate rates ratio rasio laju growth pertumbuhan change
        perubahan density kepadatan dichte index indeks median average rata prevalence prevalensi cnr km sq luas gdp pdrb idr usd rp prices
        fertility mortality survival expectancy latitude longitude
        """);

    private static readonly Dictionary<string, string> Diseases = new[]
    {
        "tb tbc tuberculosis tuberkulosis", "diphtheria difteri", "filariasis", "malaria", "dengue dbd", "measles campak", "leprosy kusta",
    }.SelectMany(names => names.Split(' ').Select(name => (name, names.Split(' ')[0]))).ToDictionary();

    /// <summary>Every word has to fit: <c>Population, total</c> is the population, and <c>Urban population</c> is not.</summary>
    public static SeriesLabel Of(string label)
    {
        var readings = Array.ConvertAll(Phrase.Readings(label), reading => Of(Phrase.Words(reading), reading));

        // In "Cases/population" the slash divides, so only a code may differ from its label.
        return readings[0].Kind is SeriesKind.OtherCount or SeriesKind.Unknown && Phrase.CodeAndLabel(label) is not null
            ? readings[2]
            : readings[0];
    }

    /// <summary>The indicator of a title such as <c>Population by county, 2020</c>, which goes on to say how it is divided.</summary>
    public static string? OfTitle(string title)
    {
        var subject = TitleStart().Replace(Phrase.Fold(title), "");
        var isPart = Parts.Overlaps(Phrase.Words(subject).TakeWhile(word => word is not ("by" or "menurut")));
        return isPart || Ratios.Overlaps(Phrase.Words(title)) ? null : Of(Phrase.Words(TitleEnd().Replace(subject, "")), subject).Indicator;
    }

    /// <summary>Whether a title is about one thing only, and that is no count: <c>Population density by province</c>.</summary>
    public static bool IsTitleOfRatio(string title)
    {
        var subject = Phrase.Words(TitleEnd().Replace(TitleStart().Replace(Phrase.Fold(title), ""), ""));
        var isPerHead = PerHead().IsMatch(title);
        return (People.Overlaps(subject) || subject.Any(Diseases.ContainsKey)) && (isPerHead || Ratios.Overlaps(subject))
            && !title.Contains('&')
            && !(isPerHead ? Phrase.Words(title) : subject)
                .Any(word => word is "and" or "dan" or "und" or "jumlah" or "number" or "average" or "rata");
    }

    /// <summary>Whether a category takes in all the others: <c>Total</c>, <c>All ages</c>, <c>_T</c>.</summary>
    public static bool IsTotal(string label) => Phrase.Readings(label).Any(reading =>
        Phrase.Words(reading) is var words
            && (Totals.Overlaps(words) || string.Concat(words) is "t" or "tot" or "ialt" or "bothsexes" or "zusammen"));

    /// <summary>Whether a row's label is only the word for a total, and so names no place.</summary>
    public static bool IsBareTotal(string label) =>
        Phrase.Words(label) is { Length: > 0 } words && Totals.Overlaps(words)
            && words.All(word => Totals.Contains(word) || word == "grand");

    /// <summary>Whether a label names a part of the people, as <c>Urban</c> and <c>Married</c> do.</summary>
    public static bool IsPart(string label) => Phrase.Words(label) is [var word] && Parts.Contains(word);

    /// <summary>Whether a label is nothing but a figure worked out from others: <c>Average</c>, <c>Growth (%)</c>.</summary>
    public static bool IsStatistic(string label) => Phrase.Words(label) is var words && Ratios.Overlaps(words)
        && words.All(word => Ratios.Contains(word) || People.Contains(word) || Filler.Contains(word) || word == "sex");

    /// <summary>Whether a label or a unit plainly says per cent or per head.</summary>
    public static bool IsRate(string label) =>
        PerHead().IsMatch(label)
            || Phrase.Words(label).Any(word => word is "%" or "percent" or "percentage" or "persen" or "rate" or "cnr");

    /// <summary>Whether an indicator is one of those that headings are read as, which all count people.</summary>
    public static bool CountsPeople(string indicator) =>
        indicator is Indicators.Population or "births" || indicator.Split('-')[^1] is "cases" or "deaths";

    /// <summary>Whether a label names what an indicator such as <c>dengue-cases</c> counts, whatever else it says.</summary>
    public static bool Mentions(string label, string? indicator)
    {
        var words = Array.ConvertAll(Phrase.Words(label), word => Diseases.GetValueOrDefault(word, word));
        return indicator?.Split('-') is [_, .., "cases" or "deaths"] parts && parts[..^1].All(words.Contains)
            && Deaths.Overlaps(words) == (parts[^1] == "deaths");
    }

    /// <summary>Whether an indicator plainly counts something else. Another name for the same thing does not.</summary>
    public bool Contradicts(string other) => Indicator is { } own && CountsPeople(other)
        && (own.Split('-')[^1] != other.Split('-')[^1]
            || (own.Contains('-') && Of(other).Indicator is { } known && known.Contains('-') && known != own));

    /// <summary>Whether an indicator's values are whole numbers, as far as its name tells.</summary>
    public static bool IsCount(string indicator) => !Ratios.Overlaps(Phrase.Words(indicator));

    private static SeriesLabel Of(string[] words, string text)
    {
        // Ha Noi and Da Lat are places, so the shortest words count only where they stand alone.
        if (Ratios.Overlaps(words) || PerHead().IsMatch(text) || text.Contains("(ha)", StringComparison.OrdinalIgnoreCase)
            || words is ["area" or "ha" or "lat" or "lon"] or ["area", "ha"] or ["land" or "surface", "area", ..])
        {
            return new(SeriesKind.NotCount);
        }

        var rest = words.Where(
            word => !Filler.Contains(word) && !Totals.Contains(word) && !Headings.IsPlaceOrTime(word) && !YearText.IsYear(word))
            .ToHashSet();
        var diseases = rest.Select(Diseases.GetValueOrDefault).OfType<string>().Distinct().ToList();
        var others = rest.Where(word => !Diseases.ContainsKey(word)).ToHashSet();
        var indicator = diseases switch
        {
            [] when others.Count == 0 => null,
            [] => others.IsSubsetOf(People)
                ? Indicators.Population
                : others.IsSubsetOf(Births) ? "births" : others.IsSubsetOf(Deaths) ? "deaths" : null,
            [var disease] => others.IsSubsetOf(Cases) ? $"{disease}-cases" : others.IsSubsetOf(Deaths) ? $"{disease}-deaths" : null,
            _ => null,
        };
        var isCount = diseases.Count > 0 || People.Overlaps(rest) || Deaths.Overlaps(rest) || Births.Overlaps(rest) || Parts.Overlaps(rest)
            || words.Any(word => word is "number" or "jumlah" or "banyaknya" || (Cases.Contains(word) && word is not ("new" or "baru")));
        return indicator is not null ? new(SeriesKind.Known, indicator)
            : new(rest.Count == 0 ? SeriesKind.Plain : isCount ? SeriesKind.OtherCount : SeriesKind.Unknown);
    }

    [GeneratedRegex(
        @"(?:\bper|\bje|/)[ _]?(?:1[ .,]?0|capita|kapita|thousand|million|seribu)|100k|[0-9]{4}\s?=\s?100\b", RegexOptions.IgnoreCase)]
    private static partial Regex PerHead();

    [GeneratedRegex(@"^(?:(?:tableau|table|tabell?[ae]|tabell?|tabla|cuadro|dataset:)\s*[\d.]*[a-z]?\b[\s.:-]*|[\d.]+\s+)")]
    private static partial Regex TitleStart();

    [GeneratedRegex(
        @"(?:\b(?:by|menurut|berdasarkan|di|in|i|on|of|for|efter|etter|nach|per|por|par|kabupaten|kota|provinsi|kecamatan)\b|[:\[]).*")]
    private static partial Regex TitleEnd();
}
