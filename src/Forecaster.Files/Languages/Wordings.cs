using System.Text.RegularExpressions;

namespace Forecaster.Files.Languages;

/// <summary>The part of the vocabulary in which the order of words matters. A language is one more alternative in a pattern.</summary>
internal static partial class Wordings
{
    [GeneratedRegex(
        @"(?:(?<!\p{L})|(?<=pop))(?:females?|males?|women|men|laki[- _]*laki|perempuan|pria|wanita)(?!\p{L})", RegexOptions.IgnoreCase)]
    public static partial Regex Sex();

    [GeneratedRegex("""
        ^(?:(?:de\s)?(?<first>[0-9]{1,3})(?:\s(?:-|–|—|to|t|bis|a|sampai|s\sd|sd)?\s?(?<last>[0-9]{1,3}))?
          |from\s(?<first>[0-9]{1,3})\sto\s(?<last>[0-9]{1,3})
          |(?:(?<first>[0-9]{1,3})\sbis\s)?(?:under|unter|less\sthan|lt|<|kurang\sdari|di\sbawah
            |moins\sde|menos\sde|menor\sde)\s(?<below>[0-9]{1,3})
          |(?:le|≤|<\s=|up\sto)\s(?<most>[0-9]{1,3})
          |(?<most>[0-9]{1,3})\s(?:and|or)\s(?:under|less|younger)
          |(?:>|gt|over)\s(?<above>[0-9]{1,3})
          |(?:ge|≥|>\s=)\s(?<open>[0-9]{1,3})
          |(?<open>[0-9]{1,3})\s(?:\+|-|plus|(?:(?:and|or)\s)?(?:over|older|above|more)|ke\satas|keatas
            |(?:und|oder)\s(?:mehr|alter)|(?:et|ou)\s(?:plus|\+)|(?:o\s)?mas|(?:e|ou)\s(?:mais|piu|oltre|\+)|(?:en\s)?(?:ouder|meer)
            |i\swiecej|a\svice|o(?:g|ch)\s\p{L}+))$
        """, RegexOptions.IgnorePatternWhitespace)]
    public static partial Regex Ages();

    [GeneratedRegex("""
        (?<=\b(?:aged?|ages|usia|umur|berumur|berusia):?\s)(?:under\s|di\sbawah\s)?[0-9]{1,3}\b(?:\s?(?:-|–|to)\s?[0-9]{1,3}\b)?
          (?:\s(?:years?|tahun))?(?:\s?\+|\s(?:and|or)\s(?:over|older|above|more)|\ske\s?atas)?
        |\b(?:under\s[0-9]{1,2}\syears|[0-9]{1,2}\s(?:years\s(?:and|or)\s(?:over|older)|tahun\ske\s?atas))
        """, RegexOptions.IgnorePatternWhitespace)]
    public static partial Regex AgesInTitle();

    // Neither "per thousand" nor "towns of over 100 thousand" is a scale.
    [GeneratedRegex("""
        (?<!(?:\b(?:per|je|por|pour|na|на|nearest|one|a)|/|每|(?<!\d)\d{1,3}|\bper\s(?:ten|hundred))\s?)
        (?:(?<billions>\b(?:billions|in\sbillion|miliar)\b|\((?:billion|bn)\))
          |(?<crores>\bcrores?\b)
          |(?<millions>\b(?:millions?|mln|juta|jutaan|mio|millionen|millones|milhoes|milioni|miljoner|miljoen|млн|trieu\snguoi)\b
            |\(mn\)|百[万萬]
            |(?:\bin\s|\(|\bx\s?)1[\s.,]?000[\s.,]?000\b)
          |(?<lakhs>\b(?:in\s|(?<=\())lakhs?\b)
          |(?<myriads>[万萬]人|만\s?명|\bten\sthousands?\b|(?:\bin\s|\(|^|:\s)10[\s.,]?000(?:\s(?:persons?|people)\b|\)|$))
          |(?<thousands>\b(?:thousands?|thous|thsd|ths|ribu|ribuan|tausend|tsd|tusen|tusental|tusinde?r?|tuhatta|milliers|milhares|migliaia
              |duizend|en\smiles|miles\sde|mil\s(?:pessoas|personas|hab\p{L}*)|tys|tis(?=\.)|тыс|тысяч|тис|bin\skisi|(?:nghin|ngan)\snguoi
              |ezer\sfo|mii\spersoane)\b
            |千人|천\s?명|\((?:rb|k)(?:\sjiwa)?\)|(?<=\bpop(?:ulation)?\s)(?:k|1[\s.,]?000)$
            |(?:\b(?:in|dalam|en|i)\s|[(\[]\s?|\bx\s?|×\s?|^|:\s)(?:1[\s.,']?|['’‘`])000(?:'?s)?(?![\s.,']?\d|\+|-|\s(?:or|and|to)\b)
            |(?<![\d.,])(?:['’‘`]|\(|\bin\s)000(?:'?s)?\b|\b1?000s\b
            |\b1[\s.,]?000\s(?:persons|personen|jiwa|orang)\b(?<!(?:over|than|least|under|above|of|dari)\s.{1,15}))
          |(?<hundreds>(?:^|\bin\s|\()hundreds\)?$))
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    public static partial Regex Scale();

    [GeneratedRegex("""
        \b[0-9]{4}([-/.])[01]?[0-9]\1[0-3]?[0-9](?:[T\s][0-9:.]+(?:Z|[+-][0-9:]+)?)?(?![0-9])
        |\b[0-3]?[0-9]([-/.])\s?[0-3]?[0-9]\2\s?[0-9]{4}\b(?:\s[0-9:]+(?:\s[AP]M)?)?
        |\b(?:[0-3]?[0-9](?:st)?\.?[\s-])(?:jan|feb|m[aä]r|apr|ma[iyj]|mei|jun|jul|aug|agu|sep|o[ck]t|nov|de[csz])\p{L}*\.?,?[\s-][0-9]{4}\b
        |\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*\.?\s[0-3]?[0-9],?\s[0-9]{4}\b
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    public static partial Regex Date();

    [GeneratedRegex("""
        (?:[<>≤≥]=?|^(?:before|pre|prior\sto|until|up\sto|after|post|since|sebelum|s[./]?d\.?|vor|bis|ab|seit|nach|avant|après|antes\sde
          |hasta|até|desde|före|før)[\s-])\s?[12][0-9]{3}$
        |^[12][0-9]{3}\s?(?:\+|(?:and|or|&)\s(?:earlier|before|later|after|prior)|onwards?
          |(?:und|oder)\s(?:früher|später)|et\s(?:avant|après))$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    public static partial Regex OpenEndedYears();

    // A footnote's digit must stand apart from the number: "1234 1)" can be read, and "12341)" cannot.
    [GeneratedRegex("""
        ^'?(?<number>\d(?:[\d.,'’\s]*\d)?)
        (?:\s*(?:[⁰¹²³⁴-⁹]+[⁾)]?|\[\d\]|\(\d\)|<sup>[^<]*</sup>|jiwa|orang|kasus|persons?|people|cases)|\s\d\)
          |\s*(?<mark>\*+\)?|[(\[]?[a-z]+[)\]]?))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    public static partial Regex NumberAndMark();

    [GeneratedRegex(
        @"(?:\bper|\bje|/)[ _]?(?:1[ .,]?0|capita|kapita|thousand|million|seribu)|100k|[0-9]{4}\s?=\s?100\b", RegexOptions.IgnoreCase)]
    public static partial Regex PerHead();

    [GeneratedRegex(@"^(?:(?:tableau|table|tabell?[ae]|tabell?|tabla|cuadro|dataset:)\s*[\d.]*[a-z]?\b[\s.:-]*|[\d.]+\s+)")]
    public static partial Regex TitleStart();

    [GeneratedRegex(
        @"(?:\b(?:by|menurut|berdasarkan|di|in|i|on|of|for|efter|etter|nach|per|por|par|kabupaten|kota|provinsi|kecamatan)\b|[:\[]).*")]
    public static partial Regex TitleEnd();

    [GeneratedRegex(@"\b(?:includ|exclud|note|catatan|termasuk|ministry|kementerian|dinas|except)", RegexOptions.IgnoreCase)]
    public static partial Regex Remark();

    [GeneratedRegex(
        @"[0-9]{4}[\s-](?:boundar|edition|revision|based|geograph)"
        + @"|(?:vintage|edisi|revisi|gebietsstand|(?:based\son|berdasarkan)[\p{L}\s]*)\s?[0-9]{4}",
        RegexOptions.IgnoreCase)]
    public static partial Regex Edition();

    [GeneratedRegex(
        @"updat|export|extract|generat|creat|download|print|publish|releas|access|source|sumber|diakses|stand:|©|copyright"
        + @"|tab(?:le|el|elle):? ?[0-9]{4}",
        RegexOptions.IgnoreCase)]
    public static partial Regex Provenance();

    [GeneratedRegex(@"\b(?:continued|contd?|page|lanjutan|sambungan|halaman|fortsetzung|seite|suite)\b", RegexOptions.IgnoreCase)]
    public static partial Regex PageMark();

    [GeneratedRegex("""
        ^(?:\#\s|(?:data\s)?
          (?:sources?|sumber(?:\sdata)?|notes?|catatan|keterangan|quelle|stand|källa|fuente|footnotes?|copyright|contact|units?|satuan
            |(?:last\s|latest\s)?(?:updated?|modified)(?:\sdate)?
            |(?:exported|generated|created|extracted|downloaded|printed)(?:\s(?:on|at|by))?)\s*(?::|$))
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    public static partial Regex NoteStart();

    [GeneratedRegex(
        @"(?:\bicd[\s-]?[0-9]*\s(?:codes?|chapters?|[0-9]+\scause\slist)"
        + @"|\bcauses?(?:\sof\sdeath)?|todesursachen?|causa|penyebab)\s?:\s*(\S.*)",
        RegexOptions.IgnoreCase)]
    public static partial Regex CauseOfDeath();

    [GeneratedRegex(
        @"^(?:units?|series\s\w+|frequency|data\stype|source|no\.\sobs|cdid|release\sdate|seasonal\w*\s.*)$", RegexOptions.IgnoreCase)]
    public static partial Regex SeriesProperty();

    // The day on which people are counted, without its year.
    [GeneratedRegex(@"\b(?:31\.12|30\.0?6|0?1\.0?[17])\b\.?(?![0-9])")]
    public static partial Regex CountingDay();

    [GeneratedRegex("(?:[ck]ode?|nr|nummer)$", RegexOptions.IgnoreCase)]
    public static partial Regex CodeHeading();

    // #REF!, #NAME? and #N/A, as any language has them.
    [GeneratedRegex(@"^#(?:[¡¿]?\p{Lu}[\p{Lu}0-9/._]*[!?]|\p{Lu}/\p{Lu}|NV)$")]
    public static partial Regex SpreadsheetError();
}
