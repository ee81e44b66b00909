using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Tables;

/// <summary>Tables that a careless reader would turn into plausible counts of the wrong thing.</summary>
public class MisreadTests
{
    [Theory]
    [InlineData("Male population by district\nDistrict,2020\nA,10", "A male 2020 10")]
    [InlineData("Jumlah Penduduk Perempuan Menurut Kecamatan\nKecamatan,2020\nA,10", "A female 2020 10")]
    [InlineData("Jumlah Penduduk Menurut Kecamatan Usia 15 Tahun ke Atas\nKecamatan,2020\nA,10", "A 15+ 2020 10")]
    [InlineData("Population\nAge class,Less than 5 years\nSex,Females\n\nGEO,2019,2020\nA,10,:", "A female 0-4 2019 10")]
    [InlineData("Country,Series,2020\nA,\"Population ages 65 and above, total\",2", "A 65+ 2020 2")]
    [InlineData("Entity,Year,Population - Sex: female - Age: 0-4\nA,2020,2", "A female 0-4 2020 2")]
    [InlineData("Population of males and females\nDistrict,2020\nA,10", "A 2020 10")]
    [InlineData("Population\nExcludes men in the armed forces\nDistrict,2020\nA,10", "A 2020 10")]
    public void PartOfThePeople_IsNotTheTotal(string file, string counts) => Assert.Equal(counts, Counts(file, Population));

    [Theory]
    [InlineData("Region,2020\nAceh,10\nMale,4\nFemale,6\nUrban,3", "Aceh 2020 10")]
    [InlineData("Region,2020\n**Aceh**,10\n<b>Bali</b>&nbsp;,4", "Aceh 2020 10; Bali 2020 4")]
    [InlineData("Atoll,2020\nMale,10\nAddu,4", "Male 2020 10; Addu 2020 4")]
    [InlineData("District,2020\nAjung,10\nAverage,10\nGrowth (%),1.2", "Ajung 2020 10")]
    [InlineData("Penduduk 2020\nKecamatan,Jumlah\nAjung,10\nPuger,20\nJumlah,30\n2019,29", "Ajung 2020 10; Puger 2020 20")]
    [InlineData("Year,Ha Noi,Da Lat,Price\n2020,1,2,3", "Ha Noi 2020 1; Da Lat 2020 2; Price 2020 3")]
    [InlineData("Folketall 2020\nKnr,Kommune,Antall\n1804,Bodø,5\n1806,Narvik,2", "1804=Bodø 2020 5; 1806=Narvik 2020 2")]
    [InlineData("Region,Unit,2020\nA,persons,100\nB,%,20", "A 2020 100")]
    [InlineData("Region,Year,Value,Flag\nA,2019,0,M\nA,2020,0,", "A 2020 0")]
    [InlineData("Region,2019,2020\n,Actual,Projected\nA,1,2", "A 2019 1")]
    [InlineData(
        "People\nRegion,2020\nA,1\nPeople (continued)\nRegion,2020\nB,2\nPage 2\nPeople\nREGION,2020\nC,3", "A 2020 1; B 2020 2; C 2020 3")]
    public void OnlyPlacesAndCounts_AreRead(string file, string counts) => Assert.Equal(counts, Counts(file, Population));

    [Theory]
    [InlineData("District,2019,,District,2020\nAjung,10,,Puger,21\nPuger,20,,Ajung,11", "line 1, column 4: a second table")]
    [InlineData("Population\nRegion,Year,Count\nA,2019,1000\n\nTB cases\nRegion,Year,Count\nB,2019,5", "line 5: a second table")]
    [InlineData("Year,Aceh,Bali\n2019,10,20\nYear,Riau,Jambi\n2017,30,40", "line 3: a second table")]
    [InlineData("Region,2017*,2018*\nA,10,11\nRegion,2019*,2020*\nB,12,13", "line 3: a second table")]
    [InlineData("Region,,2019,,2020\n,Male,Female,Male,Female\nA,1,2,4,5", "not plain which columns '2019' stands over")]
    [InlineData("Region,Year,Population,Note\nA,2019,987,\nA,2020,1,002,", "line 3, column 4: the row has more cells")]
    [InlineData("Region 2018 2019 2020\nAceh 10 11 12\nBali    21 22\nRiau 30 31 32", "line 3, column 4: the row has fewer cells")]
    [InlineData("Region;2018;2O19;2020\nA;9;10;11", "'2O19' stands among years")]
    [InlineData("Region,2019,2020\n,in thousands,\nA,120,121", "column 2 names a scale and column 3 does not")]
    [InlineData("Region,Year,Population,Keterangan\nA,2019,10,dalam ribu", "'dalam ribu' may give a scale")]
    [InlineData("Region;2020;Density\nA;12.345;1.5\nB;987;2.5", "'12.345' is ambiguous")]
    [InlineData("Population by county (2010 boundaries)\nCounty,Population\nA,100", "which year")]
    [InlineData("Proyeksi berdasarkan Sensus 2010\nKecamatan,Jumlah\nA,100", "which year")]
    [InlineData("City,Founded,Count\nBoston,1630,675647\nAustin,1839,961855", "several series")]
    [InlineData("Tahun,Januari,Februari,Maret\n2019,1,2,3", "several series")]
    [InlineData("Penduduk Menurut Agama di Kabupaten Jember\nTahun,Islam,Kristen\n2019,100,20", "several series")]
    [InlineData("Provinsi,Kabupaten,Tahun,Jumlah\nJabar,Banjar,2019,1\nKalsel,Banjar,2020,5\nJabar,Bogor,2019,9", "the name repeats")]
    [InlineData("Kecamatan,Tahun,Jumlah\nAjung,2019,10\nsda,2020,11", "'sda' stands for the name above")]
    [InlineData("region,year,value\nAjung,2019,10\n#N/A,2019,11", "line 3, column 1: region '#N/A' is a spreadsheet's error")]
    [InlineData("region,parent,year,value\nAjung,Jember,2019,10\nPuger,#NV,2019,11", "parent '#NV' is a spreadsheet's error")]
    [InlineData("Code,Region,2019\n101,Ajung,10\n#¡REF!,Puger,11\n103,Kencong,12", "region '#¡REF!' is a spreadsheet's error")]
    [InlineData("Code,Region,2019\n101,Ajung,10\n102,#Н/Д,11\n103,Kencong,12", "name '#Н/Д' is a spreadsheet's error")]
    public void Doubtful_IsRefused(string file, string cause) => Assert.Contains(cause, Refusal(file, Population));

    [Fact]
    public void NumberSign_MayStartARegion() =>
        Assert.Equal("#A1 2019 10; #7 2019 11", Counts("region,year,value\n#A1,2019,10\n#7,2019,11", Population));

    [Fact]
    public void EmptyName_IsNotTheUsersRegion() => Assert.Contains(
        "line 3, column 1: region is missing",
        Refusal("Kecamatan,Tahun,Jumlah\nAjung,2019,10\n,2020,11\nPuger,2019,20", Population with { Region = "Jember" }));

    [Theory]
    [InlineData("Region,Year,Jumlah Penduduk\nA,2020,10", "tb-cases", "says population")]
    [InlineData("Population by region\nRegion,2020\nA,10", "tb-cases", "says population")]
    [InlineData("Region,Year,Deaths\nA,2020,10", "population", "says deaths")]
    [InlineData("Region,Year,Kasus DBD\nA,2020,10", "tb-cases", "says dengue-cases")]
    [InlineData("Region,Year,TB incidence per 100 000\nA,2020,10", "tb-cases", "no count of people")]
    [InlineData("Angka Notifikasi TBC per 100.000 Penduduk\nRegion,2020\nA,10", "tb-cases", "no count of people")]
    [InlineData("measure,location,metric,year,val\nIncidence,A,Rate,2020,10", "tb-cases", "no count of people")]
    [InlineData("Persentase Penduduk Menurut Provinsi\nProvinsi,2020\nA,2.01", "population", "no count of people")]
    [InlineData("Population (2010=100)\nRegion,2020\nA,104", "population", "no count of people")]
    public void Indicator_DoesNotChangeWhatIsCounted(string file, string indicator, string cause) =>
        Assert.Contains(cause, Refusal(file, None with { Indicator = indicator }));

    [Theory]
    [InlineData("Penderita TBC", "tuberculosis-cases")]
    [InlineData("Deaths", "tb-deaths")]
    [InlineData("Population", "residents")]
    public void Indicator_MayRename(string heading, string indicator) =>
        Assert.Equal($"A {indicator} 2020 1", Counts($"Region,Year,{heading}\nA,2020,1", None with { Indicator = indicator }));

    [Theory]
    [InlineData("Region,2019,2020\nA,1,2\nB,3", "line 3: the row has fewer cells")]
    [InlineData("Region,2020\nA,39437.61", "the population '39437.61' was read with decimals")]
    [InlineData("Region,Year,Type,Population\nA,2019,Urban,40\nA,2020,Total,100", "under 'Type' ('Urban', 'Total')")]
    [InlineData("region,year,value\nJember.,2019,1\nJember,2020,2", "'Jember.' and 'Jember' were read as two regions")]
    public void Odd_IsReadWithANote(string file, string doubt) => Assert.Contains(doubt, Assert.Single(Summary(file, Population).Doubts));
}
