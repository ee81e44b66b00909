using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace Forecaster.Files.Tests.Cells;

/// <summary>Writes small workbooks by hand, so that the tests do not rest on the product's own writer.</summary>
internal static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>A sheet's XML. A cell is text, a number, a date, null, or XML of its own if it starts with <c>&lt;c</c>.</summary>
    public static string Sheet(object?[][] rows, string? merged = null) =>
        "<sheetData>"
        + string.Concat(rows.Select((row, r) => $"<row r='{r + 1}'>{string.Concat(row.Select((cell, c) => Cell(cell, r, c)))}</row>"))
        + $"</sheetData>{(merged is null ? "" : $"<mergeCells><mergeCell ref='{merged}'/></mergeCells>")}";

    /// <summary>Style 1 is a date, style 2 a code of four digits, and style 3 shows thousands.</summary>
    public static byte[] Xlsx(params (string Name, string Xml)[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            string Relationships(string xml) =>
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{xml}</Relationships>";

            Add("[Content_Types].xml", "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'/>");
            Add("_rels/.rels", Relationships($"<Relationship Id='w' Type='{Relations}/officeDocument' Target='xl/workbook.xml'/>"));
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + $"{Each(i => $"<sheet name='{sheets[i - 1].Name}' sheetId='{i}' r:id='s{i}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", Relationships($"<Relationship Id='t' Type='{Relations}/styles' Target='styles.xml'/>"
                + Each(i => $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")));
            Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='0000'/>"
                + "<numFmt numFmtId='165' formatCode='#,##0,'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>");
            foreach (var (i, sheet) in sheets.Index())
            {
                Add($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet xmlns='{Main}'>{sheet.Xml}</worksheet>");
            }
        }

        return bytes.ToArray();
    }

    /// <summary>A bare BIFF8 stream with one sheet, which is what an .xls file holds.</summary>
    public static byte[] Xls(object[][] rows)
    {
        static byte[] Word(int value) => BitConverter.GetBytes((ushort)value);
        static byte[] Record(int id, params byte[] body) => [.. Word(id), .. Word(body.Length), .. body];
        static byte[] Start(int kind) => Record(0x809, [.. Word(0x600), .. Word(kind), .. new byte[12]]);

        const int SheetOffset = 20 + 13 + 4;
        byte[] globals = [.. Start(5), .. Record(0x85, [SheetOffset, 0, 0, 0, 0, 0, 1, 0, (byte)'S']), .. Record(0x0A)];
        var cells = rows.SelectMany((row, r) => row.SelectMany((cell, c) => cell is string text
            ? Record(0x204, [.. Word(r), .. Word(c), 0, 0, .. Word(text.Length), 1, .. Encoding.Unicode.GetBytes(text)])
            : Record(
                0x203, [.. Word(r), .. Word(c), 0, 0, .. BitConverter.GetBytes(Convert.ToDouble(cell, CultureInfo.InvariantCulture))])));
        return [.. globals, .. Start(0x10), .. cells, .. Record(0x0A)];
    }

    private static string Cell(object? cell, int row, int column) => ($"r='{(char)('A' + column)}{row + 1}'", cell) switch
    {
        (_, null) => "",
        (_, string xml) when xml.StartsWith("<c", StringComparison.Ordinal) => xml,
        (var at, string text) => $"<c {at} t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        (var at, DateTime date) => FormattableString.Invariant($"<c {at} s='1'><v>{date.ToOADate()}</v></c>"),
        (var at, _) => FormattableString.Invariant($"<c {at}><v>{cell}</v></c>"),
    };
}
