using Forecaster.Core.Counts;
using Forecaster.Files.Languages;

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
internal readonly record struct SeriesLabel(SeriesKind Kind, string? Indicator = null)
{
    /// <summary>Every word has to fit: <c>Population, total</c> is the population, and <c>Urban population</c> is not.</summary>
    public static SeriesLabel Of(string label)
    {
        var readings = Array.ConvertAll(Phrase.Readings(label), reading =>
            Of(Phrase.Words(Wordings.CountingDay().Replace(reading, " ")), reading));

        // In "Cases/population" the slash divides, so only a code may differ from its label.
        return readings[0].Kind is SeriesKind.OtherCount or SeriesKind.Unknown && Phrase.CodeAndLabel(label) is not null
            ? readings[2]
            : readings[0];
    }

    /// <summary>The indicator of a title such as <c>Population by county, 2020</c>, which goes on to say how it is divided.</summary>
    public static string? OfTitle(string title)
    {
        var subject = Wordings.TitleStart().Replace(Phrase.Fold(title), "");
        var isPart = Words.Parts.Overlaps(Phrase.Words(subject).TakeWhile(word => !Words.By.Contains(word)));
        return isPart || Words.Ratios.Overlaps(Phrase.Words(title)) ? null
            : Of(Phrase.Words(Wordings.TitleEnd().Replace(subject, "")), subject).Indicator;
    }

    /// <summary>Whether a title is about one thing only, and that is no count: <c>Population density by province</c>.</summary>
    public static bool IsTitleOfRatio(string title)
    {
        var subject = Phrase.Words(Wordings.TitleEnd().Replace(Wordings.TitleStart().Replace(Phrase.Fold(title), ""), ""));
        var isPerHead = Wordings.PerHead().IsMatch(title);
        return (Words.People.Overlaps(subject) || subject.Any(Words.Diseases.ContainsKey)) && (isPerHead || Words.Ratios.Overlaps(subject))
            && !title.Contains('&')
            && !(isPerHead ? Phrase.Words(title) : subject).Any(Words.SecondSubjects.Contains);
    }

    /// <summary>Whether a category takes in all the others: <c>Total</c>, <c>All ages</c>, <c>_T</c>.</summary>
    public static bool IsTotal(string label) => Phrase.Readings(label).Any(reading =>
        Phrase.Words(reading) is var words
            && (Words.Totals.Overlaps(words) || Words.TotalLabels.Contains(string.Concat(words))));

    /// <summary>Whether a row's label is only the word for a total, and so names no place.</summary>
    public static bool IsBareTotal(string label) =>
        Phrase.Words(label) is { Length: > 0 } words && Words.Totals.Overlaps(words)
            && words.All(word => Words.Totals.Contains(word) || word is "grand" or "column" or "row" or "general");

    /// <summary>Whether a label names a part of the people, as <c>Urban</c> and <c>Married</c> do.</summary>
    public static bool IsPart(string label) => Phrase.Words(label) is [var word] && Words.Parts.Contains(word);

    /// <summary>Whether a label is nothing but a figure worked out from others: <c>Average</c>, <c>Growth (%)</c>.</summary>
    public static bool IsStatistic(string label) => Phrase.Words(label) is var words && Words.Ratios.Overlaps(words)
        && words.All(word => Words.Ratios.Contains(word) || Words.People.Contains(word) || Words.Filler.Contains(word) || word == "sex");

    /// <summary>Whether a label or an indicator is a difference of two counts, such as net migration.</summary>
    public static bool IsBalance(string label) => IsBalance(Phrase.Words(label));

    /// <summary>Whether it is the mean of a year's people, which an office may well take for its population.</summary>
    public static bool IsAveragePopulation(string label) => Phrase.Words(label) is var words && Words.Averages.Overlaps(words)
        && Of([.. words.Where(word => !Words.Averages.Contains(word))], label).Indicator == Indicators.Population;

    /// <summary>Whether a category holds those whose age or sex is not known.</summary>
    public static bool IsUnknown(string label) => Phrase.Readings(label)
        .Any(reading => Words.Unknown.Contains(string.Concat(Phrase.Words(reading).Where(word => !Words.AgeFiller.Contains(word)))));

    /// <summary>Whether a label or a unit plainly says per cent or per head.</summary>
    public static bool IsRate(string label) =>
        Wordings.PerHead().IsMatch(label) || Words.Rates.Overlaps(Phrase.Words(label));

    /// <summary>Whether an indicator is one of those that headings are read as, which all count people.</summary>
    public static bool CountsPeople(string indicator) =>
        indicator is Indicators.Population or "births" || indicator.Split('-')[^1] is "cases" or "deaths";

    /// <summary>Whether a label names what an indicator such as <c>dengue-cases</c> counts, whatever else it says.</summary>
    public static bool Mentions(string label, string? indicator)
    {
        var words = Array.ConvertAll(Phrase.Words(label), word => Words.Diseases.GetValueOrDefault(word, word));
        return indicator?.Split('-') is [_, .., "cases" or "deaths"] parts && parts[..^1].All(words.Contains)
            && Words.Deaths.Overlaps(words) == (parts[^1] == "deaths");
    }

    /// <summary>Whether an indicator plainly counts something else. Another name for the same thing does not.</summary>
    public bool Contradicts(string other) => Indicator is { } own && CountsPeople(other)
        && (own.Split('-')[^1] != other.Split('-')[^1]
            || (own.Contains('-') && Of(other).Indicator is { } known && known.Contains('-') && known != own));

    /// <summary>Whether an indicator's values are whole numbers, as far as its name tells.</summary>
    public static bool IsCount(string indicator) => !Words.Ratios.Overlaps(Phrase.Words(indicator));

    private static bool IsBalance(string[] words) =>
        words is ["natural", "increase", ..] || Words.Balances.Overlaps(words);

    private static SeriesLabel Of(string[] words, string text)
    {
        // Ha Noi and Da Lat are places, so the shortest words count only where they stand alone.
        if (Words.Ratios.Overlaps(words) || IsBalance(words) || Wordings.PerHead().IsMatch(text)
            || text.Contains("(ha)", StringComparison.OrdinalIgnoreCase)
            || words is ["area" or "ha" or "lat" or "lon"] or ["area", "ha"] or ["land" or "surface", "area", ..])
        {
            return new(SeriesKind.NotCount);
        }

        var rest = words.Where(
            word => !Words.Filler.Contains(word) && !Words.Totals.Contains(word) && !Headings.IsPlaceOrTime(word) && !YearText.IsYear(word))
            .ToHashSet();
        var diseases = rest.Select(Words.Diseases.GetValueOrDefault).OfType<string>().Distinct().ToList();
        var others = rest.Where(word => !Words.Diseases.ContainsKey(word)).ToHashSet();
        var indicator = diseases switch
        {
            [] when others.Count == 0 => null,
            [] => others.IsSubsetOf(Words.People)
                ? Indicators.Population
                : others.IsSubsetOf(Words.Births) ? "births" : others.IsSubsetOf(Words.Deaths) ? "deaths" : null,
            [var disease] => others.IsSubsetOf(Words.Cases) ? $"{disease}-cases"
                : others.IsSubsetOf(Words.Deaths) ? $"{disease}-deaths" : null,
            _ => null,
        };
        var isCount = diseases.Count > 0 || new[] { Words.People, Words.Deaths, Words.Births, Words.Parts }.Any(rest.Overlaps)
            || Words.Numbers.Overlaps(words) || words.Any(word => Words.Cases.Contains(word) && !Words.New.Contains(word));
        return indicator is not null ? new(SeriesKind.Known, indicator)
            : new(rest.Count == 0 ? SeriesKind.Plain : isCount ? SeriesKind.OtherCount : SeriesKind.Unknown);
    }
}
