using System.Text;
using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Cubes;

public class CubeTests
{
    public const string JsonStat = """
        {"version": "2.0", "class": "dataset", "label": "Population by area", "id": ["place", "t"], "size": [2, 2],
         "role": {"geo": ["place"], "time": ["t"]},
         "dimension": {"place": {"category": {"index": {"02": 1, "01": 0}, "label": {"02": "Bay", "01": "Alp"}}},
                       "t": {"category": {"index": ["2019", "2020"]}}},
         "value": [10, 1.234, null, 21], "status": {"3": "p"}}
        """;

    public const string PcAxis = """
        CHARSET="ANSI";
        CODEPAGE="iso-8859-2";
        TITLE="Population by county; sex "
        "and year";
        UNITS="thousands";
        STUB="County","Sex";
        HEADING="Year";
        VALUES("County")="Ło"
        "dz";
        VALUES[sv]("County")="Annat";
        VALUES("Sex")="Both sexes","Female";
        VALUES("Year")="2019","2020";
        TIMEVAL("Year")=TLIST(A1),"2019","2020";
        CODES("County")="007";
        DATA=
        1.234 ".."
        0.6 0.7;
        """;

    [Fact]
    public void JsonStat_Dense() => Assert.Equal("01=Alp 2019 10; 01=Alp 2020 1.234; 02=Bay 2020 21 provisional", Counts(JsonStat));

    [Fact]
    public void JsonStat_Sparse() =>
        Assert.Equal("01=Alp 2019 10; 02=Bay 2019 20", Counts(JsonStat.Replace("[10, 1.234, null, 21]", """{"2": 20, "0": 10}""")));

    [Fact]
    public void JsonStat_PickedByCodeOrLabel()
    {
        Assert.Equal("02=Bay 2020 21 provisional", Counts(JsonStat, None with { Where = ["place=02"] }));
        Assert.Equal("02=Bay 2020 21 provisional", Counts(JsonStat, None with { Where = ["place=bay"] }));
    }

    [Theory]
    [InlineData("null, ", "", "3 entries")]
    [InlineData("[2, 2]", "[1, 4]", "do not agree")]
    [InlineData("\"02\": 1", "\"02\": 2", "not numbered from 0")]
    public void JsonStat_Damaged(string old, string damage, string message) =>
        Assert.Contains(message, Refusal(JsonStat.Replace(old, damage)));

    [Fact]
    public void PcAxis_InItsDeclaredCodePage() => Assert.Equal(
        "007=Łodz 2019 1234; 007=Łodz female 2019 600; 007=Łodz female 2020 700",
        Counts(CodePagesEncodingProvider.Instance.GetEncoding("iso-8859-2")!.GetBytes(PcAxis)));

    [Fact]
    public void PcAxis_ValueLost() => Assert.Contains("DATA has 3 values, where the table has 4", Refusal(PcAxis.Replace("0.6 ", "")));
}
