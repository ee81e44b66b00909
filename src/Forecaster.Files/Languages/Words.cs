namespace Forecaster.Files.Languages;

/// <summary>What a column of an age table holds.</summary>
internal enum AgeField
{
    Age,
    Women,
    Births,
    Fertility,
    Maternity,
    PersonYears,
    DeathRate,
    Deaths,
}

/// <summary>
/// The vocabulary of tables of counts. A language is added here and in <see cref="Wordings"/>. Words are in lower case and without
/// accents: <c>år</c> is <c>ar</c>. A list of <c>Headings</c> must match a whole heading, and one of <c>Words</c> any word in it.
/// </summary>
internal static class Words
{
    // Headings. Places go from the largest kind to the smallest.
    public static readonly HashSet<string>[] Places =
    [
        Set("""
            continent region regions regional regio regiao regione area areas geo geography geographic geographical geopolitical location
            locations place entity spatial territory territorio wilayah daerah lokasi gebiet omrade alue nuts name names nama nom nombre
            navn
            """),
        Set("country countries nation economy negara land pays pais iso"),
        Set("""
            state states st province provinces provinsi propinsi prov provincia bundesland bundeslander estado uf canton
            kanton lan fylke
            """),
        Set("""
            county counties cty district districts distrikt distrito regency kabupaten kab kabkot kabkota kota kreis kreise departement
            departements departamento departamentos department departments fips ags
            """),
        Set("""
            municipality municipalities municipio city cities town kecamatan kec subdistrict kommun kommune kunta gemeinde
            gemeente commune comune
            """),
        Set("village villages desa kelurahan locality lokalitet ward puskesmas"),
    ];

    // Where a file has two of these, the earlier one is the bare number.
    public static readonly string[] Values =
        ["obsvalue", "numericvalue", "factvaluenumeric", "value", "observationvalue", "nilai", "wert", "valor", "valeur", "val"];

    public static readonly HashSet<string> ParentHeadings = Set("parent");
    public static readonly HashSet<string> StatusHeadings =
        Set("status obsstatus observationstatus obsflag flag flags flagcodes flagandfootnotes");
    public static readonly HashSet<string> StandardErrorHeadings = Set("standarderror stderror stderr galatbaku");
    public static readonly HashSet<string> MultiplierHeadings = Set("unitmult powercodecode");
    public static readonly HashSet<string> UnitHeadings =
        Set("unit units unitmeasure unitofmeasure uom satuan einheit scalarfactor unitmultiplier powercode scale");
    public static readonly HashSet<string> ActionHeadings = Set("action");
    public static readonly HashSet<string> SexHeadings = Set("jeniskelamin jk");
    public static readonly HashSet<string> RemarkHeadings =
        Set("no nr nomor nomer nourut id index row rank dataflow structure structureid structurename freq frequency timefrequency");
    public static readonly HashSet<string> RemarkWords =
        Set("note notes footnote footnotes comment comments remark remarks keterangan catatan source sumber update updated");
    public static readonly HashSet<string> SexWords =
        Set("sex gender kelamin geschlecht kon køn kjønn sexe sexo sesso geslacht sukupuoli płec pohlavi cinsiyet");
    public static readonly HashSet<string> AgeWords =
        Set("age ages agegroup agegrp umur usia alter altersgruppen altersjahre alder edad idade leeftijd ika eta wiek vek");
    public static readonly HashSet<string> BreakdownWords = Set("""
        marital civilstand familienstand perkawinan birth citizen citizenship nationality origin education pendidikan religion agama
        ethnicity race occupation pekerjaan category kategori type level variant scenario month bulan quarter monat mois mes mese maand
        manad maned quartal trimestre kvartal
        """);

    public static readonly HashSet<string> SeriesWords = Set("""
        indicator indicators indikator indic series variable variabel measure metric statistic statistics contents tabellinnehall disease
        penyakit
        """);

    public static readonly HashSet<string> Codes = Set("code codes kode kd id iso fips geoid ags kod codigo cod schlussel");
    public static readonly HashSet<string> Glue = Set("ref label labels of or and dan bps kemendagri alpha numeric m 49 2 3");
    public static readonly HashSet<string> Years = Set("year years yr tahun thn jahr annee ano anno ar aar vuosi jaar rok timeperiod");
    public static readonly HashSet<string> Times =
        Set("time period periods periode perioden periodo tid zeit stichtag waktu date tanggal datum");
    public static readonly HashSet<string> PartsOfYear = Set("""
        jan feb mar apr may jun jul aug sep sept oct nov dec january february march april june july august september october november
        december mei agu agt ags okt des januari februari maret juni juli agustus oktober desember q quarter triwulan tw kuartal semester
        week minggu januar februar marz dezember janvier decembre enero diciembre janeiro dezembro gennaio dicembre
        """);

    public static readonly HashSet<string> Contents = Set("""
        index contents tableofcontents inhalt inhaltsverzeichnis sommaire indice inhoud innehall daftarisi notes metadata readme
        """);
    public static readonly HashSet<string> By = Set("by menurut berdasarkan");
    public static readonly HashSet<string> In = Set("in di of");
    public static readonly HashSet<string> Groups = Set("group kelompok jenis");

    // Sexes and ages.
    public static readonly HashSet<string> Female = Set("""
        f w p female females women perempuan wanita pr weiblich frauen kvinnor kvinder kvinner femmes mujeres mulheres vrouwen naiset fmle
        sexfmle femmine femenino feminino kobiety feminin femme frau donne hembras mujer mulher zeny zene zenske nok femei kadın kadin
        moterys sievietes naised женщины γυναικες
        """);

    public static readonly HashSet<string> Male = Set("""
        m l male males men lakilaki laki pria lk mannlich manner man mænd menn hommes hombres homens mannen miehet mle sexmle maschi
        masculino masculin homme mann uomini varones hombre homem mezczyzni muzi muski moski ferfi ferfiak barbati erkek vyrai viriesi mehed
        мужчины ανδρες
        """);

    public static readonly HashSet<string> BothSexes =
        Set("both btsx sexbtsx persons allpersons lp mf beggekjønn badakonen ambossexos ambosossexos ensemble ogołem celkem osszesen");
    public static readonly HashSet<string> AgeFiller = Set("""
        y year years yrs old age ages aged of tahun th thn umur usia ar jahr jahre jahren jahrige an ans ano anos anni jaar lat let vuotta
        """);

    // The headings of age tables, with their words run together.
    public static readonly (AgeField Field, HashSet<string> Names)[] AgeTables =
    [
        (AgeField.Age, Set("age ages agegroup x umur usia kelompokumur")),
        (AgeField.Women, Set("women female females femalepopulation perempuan wanita")),
        (AgeField.Births, Set("births livebirths kelahiran")),
        (AgeField.Fertility, Set("fertility fertilityrate asfr fertilitas")),
        (AgeField.Maternity, Set("maternity maternityrate")),
        (AgeField.PersonYears, Set("personyears personyearslived nlx 5lx 1lx")),
        (AgeField.DeathRate, Set("deathrate deathrates mortality mortalityrate mx nmx 5mx asdr mortalitas")),
        (AgeField.Deaths, Set("deaths kematian")),
    ];

    // What is counted.
    public static readonly HashSet<string> People = Set("""
        population populations pop popn popestimate poptotal penduduk populasi inhabitants residents bevolkerung bevolkerungsstand einwohner
        folkmangd befolkning befolkningen folketal folkemengde bevolking poblacion populacao popolazione vaesto vakiluku
        """);

    public static readonly HashSet<string> Cases =
        Set("case cases kasus penderita pasien patients notifications notified reported new baru");
    public static readonly HashSet<string> Deaths =
        Set("deaths kematian meninggal sterbefalle gestorbene deces defunciones obitos decessi");
    public static readonly HashSet<string> Births =
        Set("births kelahiran geburten lebendgeborene naissances nacimientos nascimentos nascite");
    public static readonly HashSet<string> Parts = Set("""
        urban rural perkotaan perdesaan pedesaan married unmarried single divorced widowed kawin poor poverty miskin aged working foreign
        households
        """);

    public static readonly HashSet<string> Totals =
        Set("total totals totalt totl totale jumlah jml sum all semua overall insgesamt gesamt ialt yhteensa totaal");
    public static readonly HashSet<string> Filler = Set("""
        number numbers num no n count counts value values nilai banyaknya anzahl antal persons person people jiwa orang personen of the in
        on at as per dalam am x and sp resident usual usually midyear mid end annual yearly january jan july december 1 31 st census sensus
        supas estimate estimates estimated est estimasi projection projected proyeksi hasil live both sexes ages data table tabel thousand
        thousands ths ribu ribuan million millions juta tausend tsd 000 1000 mln pertengahan akhir provisional sementara yr actual billions
        thous rb s residente residentes estimada estimee stimata pessoas personas personnes persone habitantes
        """);

    public static readonly HashSet<string> Ratios = Set("""
        % percent percentage pct pc persen persentase share proportion proporsi rate rates ratio rasio laju growth pertumbuhan change
        perubahan density kepadatan dichte index indeks median average rata prevalence prevalensi cnr km sq luas gdp pdrb idr usd rp prices
        fertility mortality survival expectancy latitude longitude
        """);

    // The first of a disease's names is its indicator's.
    public static readonly Dictionary<string, string> Diseases = new[]
    {
        "tb tbc tuberculosis tuberkulosis", "diphtheria difteri", "filariasis", "malaria", "dengue dbd", "measles campak", "leprosy kusta",
    }.SelectMany(names => names.Split(' ').Select(name => (name, names.Split(' ')[0]))).ToDictionary();

    public static readonly HashSet<string> Balances = Set("""
        net netto balance saldo solde surplus wanderungssaldo nettomigration nettoinnflytting flyttningsnetto nettomuutto
        """);
    public static readonly HashSet<string> Averages = Set("average mean");
    public static readonly HashSet<string> Unknown = Set("""
        unknown unk unspecified notstated notspecified notknown notreported missing undetermined unbekannt ohneangabe inconnu desconocido
        ignorado ignorada onbekend okand ukjent uoplyst tuntematon tidaktahu tidakdiketahui tt
        """);
    public static readonly HashSet<string> SecondSubjects = Set("and dan und jumlah number average rata");
    public static readonly HashSet<string> TotalLabels = Set("t tot ialt bothsexes zusammen");
    public static readonly HashSet<string> Rates = Set("% percent percentage persen rate cnr");
    public static readonly HashSet<string> Numbers = Set("number jumlah banyaknya");
    public static readonly HashSet<string> New = Set("new baru");

    // Marks, with their words run together.
    public static readonly HashSet<string> Final = Set("final actual normal normalvalue official revised tetap angkatetap");
    public static readonly HashSet<string> Provisional =
        Set("provisional provisionalvalue preliminary prelim prel prov sementara angkasementara vorlaufig");
    public static readonly HashSet<string> Estimated = Set("estimated estimate estimatedvalue est imputed imputedvalue estimasi perkiraan");
    public static readonly HashSet<string> Break = Set("break breakintimeseries timeseriesbreak breakinseries");
    public static readonly HashSet<string> Withdrawn = Set("withdrawn");
    public static readonly HashSet<string> Projected = Set("""
        projection projections projected forecast forecasts forecastvalue proyeksi prognose prognos prognoza vorausberechnung framskrivning
        framskriving fremskrivning ennuste proyeccion proyecciones projecao projecoes proiezione proiezioni prevision previsioni proj
        proyectado proyectada projetado projetada projete projetee projektion
        """);

    // Cells, as they are written.
    public static readonly HashSet<string> Missing = new(
        [.. Set("na n/a n.a. n.a #n/a <na> nan null none nd n.d. x (x) [x] [c] [z] missing"), "no data"], StringComparer.OrdinalIgnoreCase);
    public static readonly HashSet<string> Ditto = Set("\" '' 〃 sda s.d.a. idem ditto do.");

    private static HashSet<string> Set(string words) => [.. words.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)];
}
