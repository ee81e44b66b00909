namespace Forecaster.Files.Tests.Cubes;

/// <summary>Made-up messages, in the shapes that SDMX's schemas and DHIS2's manual give.</summary>
public class ObservationTests
{
    public const string GenericXml = """
        <m:GenericData xmlns:m="http://www.sdmx.org/resources/sdmxml/schemas/v2_1/message" xmlns:g="generic">
          <m:DataSet><g:Series>
            <g:SeriesKey><g:Value id="REF_AREA" value="XA"/><g:Value id="SEX" value="F"/></g:SeriesKey>
            <g:Attributes><g:Value id="UNIT_MULT" value="3"/></g:Attributes>
            <g:Obs><g:ObsDimension value="2020"/><g:ObsValue value="1.5"/></g:Obs>
            <g:Obs><g:ObsDimension value="2021"/><g:ObsValue value="1.6"/>
              <g:Attributes><g:Value id="OBS_STATUS" value="P"/></g:Attributes></g:Obs>
          </g:Series></m:DataSet>
        </m:GenericData>
        """;

    public const string FlatXml = """
        <StructureSpecificData xmlns="http://www.sdmx.org/resources/sdmxml/schemas/v3_0/message"><DataSet UNIT_MULT="3" setID="a">
          <Obs REF_AREA="XA" SEX="F" TIME_PERIOD="2020" OBS_VALUE="1.5"/>
          <Obs REF_AREA="XA" SEX="F" TIME_PERIOD="2021" OBS_VALUE="1.6" OBS_STATUS="P"/>
        </DataSet></StructureSpecificData>
        """;

    public const string FlatJson = """
        {"data": {"dataSets": [{"observations": {"0:0:0": [1.5, 0, null], "0:0:1": [1.6, 0, 0]}}],
          "structures": [{
            "dimensions": {"observation": [
              {"id": "REF_AREA", "values": [{"id": "XA"}]}, {"id": "SEX", "values": [{"id": "F", "name": "Female"}]},
              {"id": "TIME_PERIOD", "values": [{"value": "2020"}, {"value": "2021"}]}]},
            "attributes": {"observation": [
              {"id": "UNIT_MULT", "values": [{"id": "3", "name": "Thousands"}]}, {"id": "OBS_STATUS", "values": [{"id": "P"}]}]}}]}}
        """;

    public const string Dhis2 = """
        {"headers": [{"name": "dx", "meta": true}, {"name": "ou", "meta": true}, {"name": "value", "meta": false}],
         "metaData": {"items": {"d": {"name": "Malaria cases"}, "u1": {"name": "Bo"}, "u2": {"name": "Bo"}, "u3": {"name": "Kono"}},
           "dimensions": {"pe": ["2023"]}},
         "rows": [["d", "u1", "4.0"], ["d", "u2", "5.0"], ["d", "u3", "6.0"]]}
        """;

    [Theory]
    [InlineData(GenericXml)]
    [InlineData(FlatXml)]
    [InlineData(FlatJson)]
    public void Sdmx_HasItsScaleSexAndStatus(string text) =>
        Assert.Equal("XA female 2020 1500; XA female 2021 1600 provisional", Reading.Counts(text, Reading.Population));

    [Fact]
    public void Dhis2_HasItsPeriodInAFilter_AndNamesakes() => Assert.Equal(
        "Bo (u1) malaria-cases 2023 4; Bo (u2) malaria-cases 2023 5; Kono malaria-cases 2023 6", Reading.Counts(Dhis2));

    [Theory]
    [InlineData("<!DOCTYPE a [<!ENTITY b \"2020\">]>" + FlatXml, "no SDMX data")]
    [InlineData("<Data xmlns=\"sdmx\"><DataSet action=\"Delete\"><Obs TIME_PERIOD=\"2020\" OBS_VALUE=\"1\"/></DataSet></Data>", "deletes")]
    [InlineData("PAR1 and nothing more PAR1", "Parquet file is damaged")]
    public void IsRefused(string text, string cause) => Assert.Contains(cause, Reading.Refusal(text, Reading.Population));

    [Fact]
    public void Xml_ThatIsNestedTooDeeply_IsRefused() => Assert.Contains(
        "damaged", Reading.Refusal($"<Data xmlns=\"sdmx\">{string.Concat(Enumerable.Repeat("<Series a=\"1\">", 100_000))}"));
}
