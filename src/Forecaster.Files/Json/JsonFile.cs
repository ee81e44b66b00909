using System.Text;
using System.Text.Json;
using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Cubes;
using Forecaster.Files.Tables;

namespace Forecaster.Files.Json;

/// <summary>Tells the kinds of JSON apart: JSON-stat, SDMX, DHIS2, an array of rows, and a submission.</summary>
internal static class JsonFile
{
    public static bool Starts(string head) =>
        head.StartsWith('{') || (head.StartsWith('[') && head.AsSpan(1).TrimStart() is [] or ['{' or ']' or '[', ..]);

    /// <exception cref="InputException">The file is not valid JSON, or is of no known kind.</exception>
    public static ICounts Read(FileBytes file, Encoding encoding, ReadOptions options)
    {
        var root = Parse(file, encoding);
        if (root.ValueKind == JsonValueKind.Array)
        {
            return SheetChoice.Read([Rows(file.Name, root)], options);
        }

        var cube = JsonStat.IsDataset(root) ? JsonStat.Read(file.Name, root)
            : SdmxJson.Is(root) ? SdmxJson.Read(file.Name, root)
            : Dhis2Analytics.Is(root) ? Dhis2Analytics.Read(file.Name, root)
            : null;
        if (cube is not null)
        {
            return cube.ToCounts(options);
        }

        // Version 1 bundles its datasets by name.
        var datasets = root.EnumerateObject().Where(property => JsonStat.IsDataset(property.Value)).ToList();
        var chosen = datasets.Count > 1 ? datasets.FindAll(dataset => options.Sheets.Contains(dataset.Name)) : datasets;
        return chosen is [var only] ? JsonStat.Read(file.Name, only.Value).ToCounts(options)
            : datasets.Count > 0 ? throw Question.Ask(
                file.Name, "the file has several datasets", datasets.Select(one => Suggestion.Option("--sheet", one.Name)))
            : LooseJson.Get(root, "value") is { ValueKind: JsonValueKind.Array } rows ? SheetChoice.Read([Rows(file.Name, rows)], options)
            : new SubmissionFile(file.Name, root, options);
    }

    private static JsonElement Parse(FileBytes file, Encoding encoding)
    {
        using var stream = file.Open();
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        bytes = encoding.CodePage == Encoding.UTF8.CodePage ? bytes : Encoding.Convert(encoding, Encoding.UTF8, bytes);
        var json = bytes.AsMemory(bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
        var reader = new Utf8JsonReader(json.Span);
        try
        {
            // Text is decoded only when it is asked for, so a broken one would otherwise fail anywhere later.
            while (reader.Read())
            {
                if (reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName
                    && (reader.ValueIsEscaped || !Ascii.IsValid(reader.ValueSpan)))
                {
                    _ = reader.GetString();
                }
            }

            return JsonDocument.Parse(json).RootElement;
        }
        catch (JsonException exception)
        {
            throw new InputException(
                $"{file.Name}, line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1}: this is not valid JSON",
                exception);
        }
        catch (InvalidOperationException exception)
        {
            var line = json.Span[..(int)reader.TokenStartIndex].Count((byte)'\n') + 1;
            throw new InputException($"{file.Name}, line {line}: the text is not valid Unicode", exception);
        }
    }

    /// <summary>An array of objects as a table, headed by their names.</summary>
    private static Sheet Rows(string fileName, JsonElement array)
    {
        var names = array.EnumerateArray().SelectMany(item => item.ValueKind == JsonValueKind.Object
            ? item.EnumerateObject().Select(property => property.Name)
            : throw new InputException($"{fileName}: a JSON array must have an object for each row")).Distinct().ToList();
        return new Sheet(fileName, "JSON rows", Read().Where(row => row.Filled > 0));

        IEnumerable<Row> Read()
        {
            var row = new Row();
            row.Start(0);
            names.ForEach(name => row.Add(name));
            yield return row;
            foreach (var (index, item) in array.EnumerateArray().Index())
            {
                row.Start(index + 1);
                foreach (var cell in names.Select(name => LooseJson.Get(item, name)))
                {
                    row.Add(LooseJson.Text(cell), cell?.ValueKind == JsonValueKind.Number);
                }

                yield return row;
            }
        }
    }
}
