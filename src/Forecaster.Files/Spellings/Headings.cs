namespace Forecaster.Files.Spellings;

/// <summary>What a column holds.</summary>
internal enum Role
{
    Unknown,
    Region,
    RegionCode,
    Parent,
    Year,
    Value,
    Series,
    Sex,
    Age,
    Status,
    StandardError,
    Unit,

    /// <summary>SDMX's power of ten.</summary>
    Multiplier,

    /// <summary>SDMX's column that marks deletions.</summary>
    Action,

    /// <summary>Divides a region's count, as marital status does, and is never the region itself.</summary>
    Breakdown,

    /// <summary>Says nothing about the count: a row number, a comment, the date of an update.</summary>
    Remark,
}

/// <summary>The words with which offices head their columns. They are folded: <c>år</c> is <c>ar</c>.</summary>
internal static class Headings
{
    // From the largest kind of place to the smallest.
    private static readonly HashSet<string>[] Places =
    [
        Phrase.Set("""
            continent region regions regional regio regiao regione area areas geo geography geographic geographical geopolitical location
            locations place entity spatial territory territorio wilayah daerah lokasi gebiet omrade alue nuts name names nama nom nombre
            navn
            """),
        Phrase.Set("country countries nation economy negara land pays pais iso"),
        Phrase.Set("""
            state states st province provinces provinsi propinsi prov provincia bundesland bundeslander estado uf canton
            kanton lan fylke
            """),
        Phrase.Set("""
            county counties cty district districts distrikt distrito regency kabupaten kab kabkot kabkota kota kreis kreise departement
            departements departamento departamentos department departments fips ags
            """),
        Phrase.Set("""
            municipality municipalities municipio city cities town kecamatan kec subdistrict kommun kommune kunta gemeinde
            gemeente commune comune
            """),
        Phrase.Set("village villages desa kelurahan locality lokalitet ward puskesmas"),
    ];

    private static readonly HashSet<string> Codes = Phrase.Set("code codes kode kd id iso fips geoid ags kod codigo cod schlussel");
    private static readonly HashSet<string> Glue = Phrase.Set("ref label labels of or and dan bps kemendagri alpha numeric m 49 2 3");
    private static readonly HashSet<string> Years =
        Phrase.Set("year years yr tahun thn jahr annee ano anno ar aar vuosi jaar rok timeperiod");
    private static readonly HashSet<string> Times =
        Phrase.Set("time period periods periode perioden periodo tid zeit stichtag waktu date tanggal datum");

    private static readonly HashSet<string> PartsOfYear = Phrase.Set("""
        jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july august september october november
        december mei agu agt ags okt des januari februari maret juni juli agustus oktober desember q quarter triwulan tw kuartal semester
        week minggu
        """);

    // Where a file has two of these, the earlier one is the bare number.
    private static readonly string[] Values =
        ["obsvalue", "numericvalue", "factvaluenumeric", "value", "observationvalue", "nilai", "wert", "valor", "valeur", "val"];

    private static readonly (Role Role, HashSet<string> Names)[] WholeHeadings =
    [
        (Role.Parent, Phrase.Set("parent")),
        (Role.Status, Phrase.Set("status obsstatus observationstatus obsflag flag flags flagcodes flagandfootnotes")),
        (Role.StandardError, Phrase.Set("standarderror stderror stderr galatbaku")),
        (Role.Multiplier, Phrase.Set("unitmult powercodecode")),
        (Role.Unit, Phrase.Set("unit units unitmeasure unitofmeasure uom satuan einheit scalarfactor unitmultiplier powercode scale")),
        (Role.Action, Phrase.Set("action")),
        (Role.Sex, Phrase.Set("jeniskelamin jk")),
        (Role.Remark, Phrase.Set(
            "no nr nomor nomer nourut id index row rank dataflow structure structureid structurename freq frequency timefrequency")),
    ];

    private static readonly (Role Role, HashSet<string> Words)[] KeyWords =
    [
        (Role.Remark, Phrase.Set(
            "note notes footnote footnotes comment comments remark remarks keterangan catatan source sumber update updated")),
        (Role.Sex, Phrase.Set("sex gender kelamin geschlecht kon køn kjønn sexe sexo sesso geslacht sukupuoli płec pohlavi cinsiyet")),
        (Role.Age, Phrase.Set(
            "age ages agegroup agegrp umur usia alter altersgruppen altersjahre alder edad idade leeftijd ika eta wiek vek")),
        (Role.Breakdown, Phrase.Set("""
            marital civilstand familienstand perkawinan birth citizen citizenship nationality origin education pendidikan religion agama
            ethnicity race occupation pekerjaan category kategori type level variant scenario month bulan quarter
            """)),
        (Role.Series, Phrase.Set("""
            indicator indicators indikator indic series variable variabel measure metric statistic statistics contents tabellinnehall
            disease penyakit
            """)),
    ];

    /// <param name="holdsNumbers">
    /// Such a column has a role only if every word says so: <c>District code</c> has one, and <c>District 9</c> is a region's counts.
    /// </param>
    public static Role RoleOf(string heading, bool holdsNumbers) =>
        Phrase.Readings(heading).Select(reading => RoleOf(Words(reading), holdsNumbers)).FirstOrDefault(role => role != Role.Unknown);

    /// <summary>2 for a heading that says year, 1 for a time or a date, and 0 for any other.</summary>
    public static int YearRank(string heading) => Words(heading) switch
    {
        var words when KeyWords[0].Words.Overlaps(words) => 0,
        var words when Years.Contains(string.Concat(words)) || Years.Overlaps(words) => 2,
        var words => Times.Overlaps(words) ? 1 : 0,
    };

    /// <summary>The lower, the better a column of values.</summary>
    public static int ValueRank(string heading) => Phrase.Readings(heading).Max(reading => Array.IndexOf(Values, Phrase.Compact(reading)));

    /// <summary>The higher, the smaller the kind of place.</summary>
    public static int PlaceRank(string heading) => Array.FindLastIndex(Places, places => places.Overlaps(Words(heading)));

    /// <summary>Whether the word names a kind of place or of time, as headings over the counts often do.</summary>
    public static bool IsPlaceOrTime(string word) => IsPlace(word) || Years.Contains(word) || Times.Contains(word);

    /// <summary>Whether a title or upper heading divides counts by something other than place: <c>Population by religion</c>.</summary>
    public static bool NamesBreakdown(string text)
    {
        var words = Words(text);
        var by = Array.FindIndex(words, word => word is "by" or "menurut" or "berdasarkan");
        var named = words.Skip(by + 1).TakeWhile(word => word is not ("in" or "di" or "of")).ToList();
        return (by >= 0 || words.Length <= 2) && !named.Exists(IsPlace)
            && KeyWords.Any(entry => entry.Role == Role.Breakdown && entry.Words.Overlaps(named));
    }

    /// <summary>Whether a heading is a month or a quarter.</summary>
    public static bool IsPartOfYear(string heading) => Words(heading) is [var word, ..] and { Length: <= 2 } && PartsOfYear.Contains(word);

    private static bool IsPlace(string word) => Array.Exists(Places, places => places.Contains(word));

    private static Role RoleOf(string[] words, bool holdsNumbers)
    {
        var compact = string.Concat(words);
        if (Array.Find(WholeHeadings, entry => entry.Names.Contains(compact)).Role is not Role.Unknown and var whole)
        {
            return whole;
        }

        if (Values.Contains(compact))
        {
            return Role.Value;
        }

        var plain = words.Where(word => !Codes.Contains(word) && !Glue.Contains(word) && word is not ("group" or "kelompok" or "jenis"))
            .ToList();
        if (Array.Find(KeyWords, entry => entry.Words.Overlaps(words) && (!holdsNumbers || entry.Words.IsSupersetOf(plain))).Role
            is not Role.Unknown and var keyed)
        {
            return keyed;
        }

        if (Years.Contains(compact) || (plain.Count > 0 && plain.TrueForAll(word => Years.Contains(word) || Times.Contains(word))))
        {
            return Role.Year;
        }

        var isPlace = plain.TrueForAll(IsPlace) || (!holdsNumbers && plain.Exists(IsPlace));
        return !isPlace ? holdsNumbers && words[^1] is "id" or "code" ? Role.Breakdown : Role.Unknown
            : Codes.Overlaps(words) ? Role.RegionCode
            : plain.Count > 0 ? Role.Region
            : Role.Unknown;
    }

    // Databases run words together: CTYNAME, countrycode, kdkab.
    private static string[] Words(string heading) =>
    [
        .. Phrase.Words(heading).SelectMany<string, string>(word =>
            word.Length > 5 && word[^4..] is "name" or "code" ? [word[..^4], word[^4..]]
            : word.Length > 4 && word[..2] is "kd" or "nm" && IsPlace(word[2..]) ? [word[..2] == "kd" ? "kd" : "nama", word[2..]]
            : [word]),
    ];
}
