using System.Xml;
using System.Xml.Linq;
using Forecaster.Core;
using Forecaster.Files.Cells;

namespace Forecaster.Files.Cubes;

/// <summary>
/// SDMX-ML data of versions 2.0 to 3.0, structure-specific or generic. It has codes only, since labels come in another file.
/// </summary>
internal static class SdmxMl
{
    private const int MostDepth = 32;
    private const string Period = "TIME_PERIOD", Value = "OBS_VALUE";

    /// <exception cref="InputException">It is some other XML, or is damaged.</exception>
    public static Cube Read(FileBytes file)
    {
        var isSdmx = false;
        try
        {
            using var stream = file.Open();
            using var xml = XmlReader.Create(stream, new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
            isSdmx = xml.MoveToContent() == XmlNodeType.Element && xml.NamespaceURI.Contains("sdmx", StringComparison.OrdinalIgnoreCase);
            return isSdmx ? Observe(xml, new(file.Name, "SDMX-ML")).ToCube(title: "") : throw new XmlException();
        }
        catch (XmlException exception)
        {
            throw new InputException(
                isSdmx
                    ? $"{file.Name}, line {exception.LineNumber}: the SDMX-ML is damaged or cut short: fetch it again"
                    : $"{file.Name}: this is a web page or XML, whatever its name says, and no SDMX data: save the table as .xlsx or CSV",
                exception);
        }
    }

    // A dataset, a series and an observation each add to the components of what lies around them.
    private static Observations Observe(XmlReader xml, Observations observations)
    {
        var levels = new Stack<Dictionary<string, string>>([[]]);
        while (xml.Read())
        {
            var (name, opens) = (xml.LocalName, xml.NodeType == XmlNodeType.Element);
            var isLevel = name is "DataSet" or "Series" or "Obs";
            var closes = xml.NodeType == XmlNodeType.EndElement || (opens && xml.IsEmptyElement);
            if (xml.Depth > MostDepth)
            {
                throw new XmlException();
            }

            if (opens && isLevel)
            {
                levels.Push(new(levels.Peek()));
                ReadAttributes(xml, levels.Peek(), observations);
            }
            else if (opens && name == "Group")
            {
                // A group gives attributes to series that it picks by a part of their keys. A scale must not be lost that way.
                var group = XElement.Load(xml.ReadSubtree());
                if (group.DescendantsAndSelf().Attributes()
                    .Any(one => one is { Name.LocalName: "UNIT_MULT", Value: not "0" } or { Value: "UNIT_MULT" }))
                {
                    throw new InputException(
                        $"{observations.FileName}: it gives UNIT_MULT in a group, which is not read: ask for SDMX-CSV");
                }
            }
            else if (opens && levels.Count > 1)
            {
                ReadGeneric(xml, levels.Peek());
            }

            if (closes && isLevel && levels.Pop() is var components && name == "Obs")
            {
                observations.Add(
                    components.Where(one => one.Key != Value).Select(one => new Category(one.Key, one.Value)),
                    components.GetValueOrDefault(Value, ""));
            }
        }

        return observations;
    }

    private static void ReadAttributes(XmlReader xml, Dictionary<string, string> components, Observations observations)
    {
        // A dataset has attributes of the format's own too, which are not in capitals as its components are.
        var isDataset = xml.LocalName == "DataSet";
        while (xml.MoveToNextAttribute())
        {
            observations.RefuseDeletion(xml.LocalName == "action" ? xml.Value : null);
            if (xml.NamespaceURI == "" && !(isDataset && xml.LocalName.Any(char.IsLower)))
            {
                components[xml.LocalName] = xml.Value;
            }
        }

        xml.MoveToElement();
    }

    private static void ReadGeneric(XmlReader xml, Dictionary<string, string> components)
    {
        var id = xml.LocalName switch
        {
            "Value" => xml.GetAttribute("id") ?? xml.GetAttribute("concept"),
            "ObsDimension" => xml.GetAttribute("id") ?? Period,
            "ObsValue" => Value,
            "Time" => Period,
            _ => null,
        };
        if (id is not null)
        {
            components[id] = xml.GetAttribute("value") ?? (!xml.IsEmptyElement && xml.Read() ? xml.Value : "");
        }
    }
}
