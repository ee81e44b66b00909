using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Forecaster.Core;

namespace Forecaster.Files.Cells;

/// <summary>The sheets of an .ods file. ExcelDataReader does not read them.</summary>
internal static class OpenDocument
{
    public const string Content = "content.xml";

    // A sheet ends in a million repeats of an empty row, and a row in thousands of an empty cell. More filled ones are no table.
    private const int MostColumns = 16_384;
    private const int MostCells = 4_000_000;

    private static readonly XNamespace Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private static readonly XNamespace Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private static readonly XNamespace Text = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
    private static readonly XNamespace Calc = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0";
    private static readonly XNamespace Style = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";

    /// <exception cref="InputException">The file is damaged, or too large to hold.</exception>
    public static List<Sheet> Open(string fileName, ZipArchiveEntry content)
    {
        try
        {
            using var stream = content.Open();
            using var xml = XmlReader.Create(stream, new() { DtdProcessing = DtdProcessing.Prohibit });
            return Sheets(fileName, xml);
        }
        catch (Exception exception) when (exception is XmlException or FormatException or OverflowException)
        {
            throw new InputException($"{fileName}: the OpenDocument file is damaged or locked: save it again", exception);
        }
    }

    private static List<Sheet> Sheets(string fileName, XmlReader xml)
    {
        var (sheets, hidden, room) = (new List<Sheet>(), new HashSet<string?>(), MostCells);
        while (xml.Read())
        {
            if (IsAt(xml, Style + "style") && Load(xml) is var style
                && (bool?)style.Element(Style + "table-properties")?.Attribute(Table + "display") == false)
            {
                hidden.Add((string?)style.Attribute(Style + "name"));
            }
            else if (IsAt(xml, Table + "table"))
            {
                var (name, look) = (xml.GetAttribute("name", Table.NamespaceName), xml.GetAttribute("style-name", Table.NamespaceName));
                var merges = new Merges();
                using var table = xml.ReadSubtree();
                var rows = Rows(table, merges).TakeWhile(row => (room -= row.Count + 8) > 0).ToList();
                var isHidden = look is not null && hidden.Contains(look);
                sheets.Add(new Sheet(fileName, "OpenDocument", rows) { Name = name ?? "", IsHidden = isHidden, Merges = merges });
            }
        }

        return room > 0 ? sheets : throw new InputException($"{fileName}: it has more than 4 million cells: save it as .xlsx or CSV");
    }

    private static bool IsAt(XmlReader xml, XName name) =>
        xml.NodeType == XmlNodeType.Element && xml.LocalName == name.LocalName && xml.NamespaceURI == name.NamespaceName;

    private static XElement Load(XmlReader xml)
    {
        using var element = xml.ReadSubtree();
        return XElement.Load(element);
    }

    private static IEnumerable<Row> Rows(XmlReader table, Merges merges)
    {
        for (var line = 1; table.Read();)
        {
            if (IsAt(table, Table + "table-row") && Load(table) is var element)
            {
                var end = checked(line + Repeats(element, "number-rows-repeated"));
                for (; line < end && ToRow(element, line, merges) is { Filled: > 0 } row; line++)
                {
                    yield return row;
                }

                line = end;
            }
        }
    }

    private static int Repeats(XElement element, string attribute) => Math.Max((int?)element.Attribute(Table + attribute) ?? 1, 1);

    private static Row ToRow(XElement element, int line, Merges merges)
    {
        var (row, column) = (new Row(), 0);
        row.Start(line);
        foreach (var cell in element.Elements())
        {
            var isCovered = cell.Name.LocalName == "covered-table-cell";
            var (value, end) = (ValueOf(cell), Math.Min(checked(column + Repeats(cell, "number-columns-repeated")), MostColumns));
            for (; column < end && (isCovered || value.Text != ""); column++)
            {
                merges.Add(column, line, checked(line + Repeats(cell, "number-rows-spanned") - 1));
                merges.Put(row, column, isCovered ? ("", false) : value);
            }

            column = end;
        }

        return row;
    }

    // A number is taken as it is held, and not as it is shown. A share is shown, so that it is not taken for a count. So is a code with
    // leading zeros, and a formula's error, which LibreOffice saves as the number 0.
    private static (string Text, bool IsNumber) ValueOf(XElement cell)
    {
        var shown = string.Join(' ', cell.Elements(Text + "p").Select(line => string.Concat(line.DescendantNodes().Select(Letters))));
        return (string?)cell.Attribute(Office + "value-type") switch
        {
            _ when (string?)cell.Attribute(Calc + "value-type") == "error" => (shown == "" ? "#VALUE!" : shown, false),
            "float" when (string?)cell.Attribute(Office + "value") is var held
                && ((held == "0" && shown is ['#', not '#', ..] or ['E', 'r', 'r', ':', ..])
                    || (shown is ['0', _, ..] && shown.TrimStart('0') == held))
                => (shown, false),
            "float" or "currency" when cell.Attribute(Office + "value") is { } value => (value.Value, true),
            "date" when cell.Attribute(Office + "date-value") is { } date => (date.Value, false),
            _ => (shown == "" ? (string?)cell.Attribute(Office + "string-value") ?? "" : shown, false),
        };
    }

    // A ruby text is a phonetic guide over a name, and no part of it.
    private static string Letters(XNode node) => node switch
    {
        XText { Parent.Name.LocalName: "ruby-text" } => "",
        XText text => text.Value,
        XElement { Name.LocalName: "s" or "tab" or "line-break" } => " ",
        _ => "",
    };
}
