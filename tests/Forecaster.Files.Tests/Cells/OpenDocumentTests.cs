using System.IO.Compression;
using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Cells;

public class OpenDocumentTests
{
    [Fact]
    public void RepeatsMergesNotesAndHiddenSheets_AreReadAsShown()
    {
        var file = Ods($"""
            <o:automatic-styles><s:style s:name="h"><s:table-properties t:display="false"/></s:style></o:automatic-styles>
            <t:table t:name="Old" t:style-name="h"><t:table-row>{Text("District")}{Number(2019)}</t:table-row>
              <t:table-row>{Text("A")}{Number(1)}</t:table-row></t:table>
            <t:table t:name="Data"><t:table-header-rows>
              <t:table-row>{Text("District")}{Text("Sex")}{Number(2019)}{Number(2020)}</t:table-row></t:table-header-rows>
              <t:table-row>
                <t:table-cell t:number-rows-spanned="2"><o:annotation><x:p>check</x:p></o:annotation><x:p>A<x:s/>B</x:p></t:table-cell>
                {Text("female")}
                <t:table-cell o:value-type="float" o:value="1200" t:number-columns-repeated="2"><x:p>1.200</x:p></t:table-cell>
                <t:table-cell t:number-columns-repeated="16380"/></t:table-row>
              <t:table-row><t:covered-table-cell/>{Text("male")}<t:table-cell/>{Number(7)}</t:table-row>
              <t:table-row t:number-rows-repeated="1048570"><t:table-cell t:number-columns-repeated="16384"/></t:table-row></t:table>
            """);

        Assert.Equal("A B female 2019 1200; A B female 2020 1200; A B male 2020 7", Counts(file, Population));
    }

    [Theory]
    [InlineData("<t:table>", "damaged")]
    [InlineData("""<t:table><t:table-row t:number-rows-repeated="x"/></t:table>""", "damaged")]
    [InlineData(
        """<t:table><t:table-row t:number-rows-repeated="2000000000"><t:table-cell><x:p>1</x:p></t:table-cell></t:table-row></t:table>""",
        "more than 4 million cells")]
    public void DamagedOrEndless_IsRefused(string body, string cause) => Assert.Contains(cause, Refusal(Ods(body)));

    private static string Text(string text) => $"<t:table-cell><x:p>{text}</x:p></t:table-cell>";

    private static string Number(int value) => $"""<t:table-cell o:value-type="float" o:value="{value}"/>""";

    private static byte[] Ods(string body)
    {
        const string Urn = "urn:oasis:names:tc:opendocument:xmlns";
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            archive.CreateEntry("mimetype");
            using var content = new StreamWriter(archive.CreateEntry("content.xml").Open());
            content.Write($"""
                <o:document-content xmlns:o="{Urn}:office:1.0" xmlns:t="{Urn}:table:1.0" xmlns:x="{Urn}:text:1.0"
                  xmlns:s="{Urn}:style:1.0">{body}</o:document-content>
                """);
        }

        return bytes.ToArray();
    }
}
