using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Tables;

public class LayoutTests
{
    private const string TwoByTwo = "A 2019 10; A 2020 11; B 2019 20; B 2020 21";

    public static TheoryData<string, string> Layouts { get; } = new()
    {
        // Long.
        { "Kecamatan,Tahun,Jumlah Penduduk\nA,2019,10\nA,2020,11\nB,2019,20\nB,2020,21", TwoByTwo },
        { "VALUE,YEAR,INDICATOR,REGION\n10,2019,Population,A\n11,2020,Population,A", "A 2019 10; A 2020 11" },
        { "region,year,population\nA,2019,1999\nA,2020,2001", "A 2019 1999; A 2020 2001" },
        { "region,year,population\nA,2019,1999", "A 2019 1999" },
        { "id,Country,Date,Time,Population\n1,A,2023-07-11,2019,10\n2,A,2023-07-11,2020,11", "A 2019 10; A 2020 11" },
        { "Entity,Code,Year,Population\nAruba,ABW,2019,10\nWorld,,2019,90", "ABW=Aruba 2019 10; World 2019 90" },
        { "Region,Year,Population\nA,2019,10\n,2020,11\nB,2019,20\n,2020,21", TwoByTwo },
        { "region,year,population\nA,2019,10\nA,2020,11\nregion,year,population\nB,2019,20\nB,2020,21\nTotal,,62", TwoByTwo },
        {
            "id,kode_provinsi,nama_provinsi,kode_kabupaten_kota,nama_kabupaten_kota,jumlah_penduduk,satuan,tahun\n"
            + "1,32,JAWA BARAT,3201,BOGOR,5.4,RIBU JIWA,2020\n2,32,JAWA BARAT,3202,CIANJUR,2.7,RIBU JIWA,2020",
            "3201=BOGOR 2020 5400; 3202=CIANJUR 2020 2700"
        },
        {
            "State,County,FIPS,Year,Population\nOhio,Lake,0101,2020,1\nIowa,Lake,0201,2020,2\nIowa,Hill,0202,2020,3",
            "0101=Lake, Ohio 2020 1; 0201=Lake, Iowa 2020 2; 0202=Hill, Iowa 2020 3"
        },
        { "Population, 2020 edition\nRegion,Year,Count\nA,2019,10\nA,2020,11", "A 2019 10; A 2020 11" },

        // Years across.
        { "Population by district\n\nDistrict,2019,2020\nA,10,11\nB,20,21\nTotal,30,32\n\nSource:,BPS\nLast updated,2023", TwoByTwo },
        { "Exported,2024-03-01\nRows,2\n\nPopulation\nDistrict,2019,2020\nA,10,11\nB,20,21", TwoByTwo },
        { "No,Kecamatan,Jumlah Penduduk,\n,,2019,2020\n(1),(2),(3),(4)\n1,A,10,11\n2,B,20,21", TwoByTwo },
        { "Jumlah Penduduk\nProvinsi,Tahun,\n,2019,2020\nA,10,11\nB,20,21", TwoByTwo },
        { "Population\nVillage,2019,2020\nA,1990,2001\nB,1850,1851", "A 2019 1990; A 2020 2001; B 2019 1850; B 2020 1851" },
        { "Population\n,2019,2020\nA,1990,2001", "A 2019 1990; A 2020 2001" },
        { "Population\nTIME,2019,,2020,\nGEO (Labels),,,,\nA,10,b,11,p\nB,20,,:,", "A 2019 10 break; A 2020 11 provisional; B 2019 20" },
        { "Bevölkerung\n;;2019;2020\n01;Kiel;10;11\n02;Ulm;20;21", "01=Kiel 2019 10; 01=Kiel 2020 11; 02=Ulm 2019 20; 02=Ulm 2020 21" },
        { "Folkmängd\nregion;2020\n0114 Väsby;10\n0115 Tuna;20", "0114=0114 Väsby 2020 10; 0115=0115 Tuna 2020 20" },
        { "Name,Area (km2),POPESTIMATE2019,POPESTIMATE2020\nA,5.5,10,11\nB,6.5,20,21", TwoByTwo },
        { "Provinsi,Sensus Penduduk 2010,Jumlah Penduduk 2020,Laju 2010-2020\nA,10,11,0.9", "A 2010 10; A 2020 11" },
        { "Population\nDistrict,2019,2020\nNorth\nA 1),10,11\nSouth\n#B,20,21", "A 2019 10; A 2020 11; #B 2019 20; #B 2020 21" },

        // Years down, regions across.
        { "Population\nYear,A,B\n2019,10,20\n2020,11,21", "A 2019 10; B 2019 20; A 2020 11; B 2020 21" },
        { "Jumlah Penduduk\nTahun,Kota Batu,Kota Malang,Jumlah\n2020,10,20,30", "Kota Batu 2020 10; Kota Malang 2020 20" },
        { "Population\n,E92,W92\n,England,Wales\nMid-2019,10,20", "E92=England 2019 10; W92=Wales 2019 20" },
        {
            "Year,Aceh,,Bali,\n,Population,TB cases,Population,TB cases\n2020,10,1,20,2",
            "Aceh 2020 10; Aceh tb-cases 2020 1; Bali 2020 20; Bali tb-cases 2020 2"
        },

        // Series side by side, and series in rows.
        { "Wilayah|Tahun|Jumlah Penduduk|Penderita TBC\nA|2019|1000|5", "A 2019 1000; A tb-cases 2019 5" },
        { "Region,Year,Population (thousands),\n,,,TB cases\nA,2019,1.5,5", "A 2019 1500; A tb-cases 2019 5" },
        { "Region,Population,,TB cases,\n,2019,2020,2019,2020\nA,10,11,1,2", "A 2019 10; A 2020 11; A tb-cases 2019 1; A tb-cases 2020 2" },
        {
            "Country,Series,2020\nA,\"Population, total\",10\nA,\"Population, female\",6\nA,Tuberculosis cases,1",
            "A 2020 10; A female 2020 6; A tb-cases 2020 1"
        },

        // One year, in the title.
        { "Jumlah Penduduk Menurut Kecamatan, 2020\nKecamatan,Jumlah\nA,10\nB,20", "A 2020 10; B 2020 20" },

        // Sex and age.
        { "Kecamatan,Jumlah Penduduk 2020,,\n,Laki-Laki,Perempuan,Jumlah\nA,4,6,10", "A male 2020 4; A female 2020 6; A 2020 10" },
        { "Population\nRegion,Year,0-4,5 and over,Total\nA,2020,4,6,10", "A 0-4 2020 4; A 5+ 2020 6; A 2020 10" },
        { "Population\nRegion,Year,Age,Female,Male\nA,2020,Under 5,4,6", "A female 0-4 2020 4; A male 0-4 2020 6" },
        { "Population\nRegion,2020\nMale\nA,4\nB,5\nFemale\nA,6\nB,7", "A male 2020 4; B male 2020 5; A female 2020 6; B female 2020 7" },
        {
            "Population\n,,2020\nMen,,\n,Aa,4\n,Bb,5\nWomen,,\n,Aa,6\n,Bb,7",
            "Aa male 2020 4; Bb male 2020 5; Aa female 2020 6; Bb female 2020 7"
        },

        // Sections.
        { "Region,Population\n2019\nA,10\nB,20\n2020\nA,11\nB,21", "A 2019 10; B 2019 20; A 2020 11; B 2020 21" },
        { "Year,Population\nAceh\n2019,10\n2020,11\nBali\n2019,20\n2020,21", "Aceh 2019 10; Aceh 2020 11; Bali 2019 20; Bali 2020 21" },
    };

    public static TheoryData<string, string> Exchanges { get; } = new()
    {
        {
            "unit,sex,age,geo\\TIME_PERIOD\t2019 \t2020 \nTHS,F,Y_LT5,AT\t1.234 ep\t: c\nTHS,T,TOTAL,AT\t9 b\t10 ",
            "AT female 0-4 2019 1234 estimated; AT 2019 9000 break; AT 2020 10000"
        },
        {
            "DATAFLOW,FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,OBS_STATUS,UNIT_MULT\nX:Y(1.0),A,ID,2019,1.234,P,3\nX:Y(1.0),A,ID,2020,NaN,M,3",
            "ID 2019 1234 provisional"
        },
        {
            "DATAFLOW,geo: Geopolitical entity,sex: Sex,TIME_PERIOD: Time,OBS_VALUE,OBS_FLAG\n"
            + "X:Y(1.0),AT: Austria,T: Total,2019,10,e: estimated",
            "AT=Austria 2019 10 estimated"
        },
        {
            "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,REF_AREA,Reference area,AGE,Age,"
            + "TIME_PERIOD,Time period,OBS_VALUE,Observation value\n"
            + "dataflow,X:Y(1.0),Y,I,AUT,Austria,Y_GE85,85 years or over,2019,,10,\ndataflow,X:Y(1.0),Y,D,AUT,Austria,_T,Total,2020,,,",
            "AUT=Austria 85+ 2019 10; AUT=Austria 2020 withdrawn"
        },
        { "Location,Indicator,Measure,Time,Value\nAUS,POP,MLN_PER,2020,2.5", "AUS 2020 2500000" },
        {
            "REF_DATE,GEO,DGUID,UOM,SCALAR_FACTOR,VECTOR,VALUE,STATUS\n2019,Yukon,2016A000260,Persons,thousands,v1,41.5,",
            "Yukon 2019 41500"
        },
    };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Read_NeedsNoOption(string file, string counts) => Assert.Equal(counts, Counts(file));

    [Theory]
    [MemberData(nameof(Exchanges))]
    public void Read_ExchangeFormats(string file, string counts) => Assert.Equal(counts, Counts(file, Population));

    [Theory]
    [InlineData("year,count\n2019,10\n2020,11")]
    [InlineData("Tahun;Jumlah\n2019;10\n2020;11")]
    [InlineData("Jahrgang\tEinwohner\n2019\t10\n2020\t11")]
    [InlineData("2019,2020\n10,11")]
    [InlineData("Tahun,2019,2020\nJumlah Penduduk,10,11")]
    [InlineData("2019,10\n2020,11")]
    public void Read_JustYearsAndCounts(string file) =>
        Assert.Equal("A 2019 10; A 2020 11", Counts(file, Population with { Region = "A" }));

    [Fact]
    public void Read_TotalNamedByTheUser() =>
        Assert.Equal("A 2020 10; All 2020 10", Counts("District,2020\nA,10\nJumlah,10", Population with { Region = "All" }));

    [Theory]
    [InlineData("Urban population")]
    [InlineData("Population in urban areas")]
    [InlineData("Jumlah Penduduk Miskin Menurut Provinsi")]
    [InlineData("Population density by province")]
    public void Read_TitleOfSomethingElse(string title) => Assert.Contains("--indicator NAME", Refusal($"{title}\nRegion,2020\nA,10"));

    [Fact]
    public void Read_ShareIsNoPopulation() =>
        Assert.Contains("no count of people", Refusal("Region,Year,Population growth (%)\nA,2020,1", Population));

    [Fact]
    public void Summary_SaysWhatWasPassedOver()
    {
        var summary = Summary("Penduduk (Ribu)\nProvinsi,Catatan,2019,2020\nAceh,baru,5.5,..\nBali,,4,4.5\nSumber: BPS");

        Assert.Equal((3, 2, 2019, 2020, 1), (summary.Measurements, summary.Regions, summary.FirstYear, summary.LastYear, summary.Missing));
        Assert.Equal([1000], summary.Scales);
        Assert.StartsWith("years across; regions in 'Provinsi'", summary.Layout);
        Assert.Equal(
            ["titles (1): 'Penduduk (Ribu)'", "columns (1): 'Catatan'", "notes and rows without counts (1): line 5 'Sumber: BPS'"],
            summary.PassedOver);
    }
}
