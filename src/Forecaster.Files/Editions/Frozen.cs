using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Forecaster.Core.Editions;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;

namespace Forecaster.Files.Editions;

/// <summary>
/// An edition's files, which are JSON under gzip. Rows are kept with their columns, one to a line, so a later release that adds a column
/// to forecasts exports an edition's just as they were.
/// </summary>
internal static class Frozen
{
    public static byte[] Of(EditionContent content) => Compressed(output => JsonSerializer.Serialize(output, content, MessageJson.Options));

    public static byte[] Of(Rows rows) => Compressed(output =>
    {
        foreach (var line in rows.Values.Prepend([.. rows.Columns]))
        {
            output.Write(JsonSerializer.SerializeToUtf8Bytes(line, MessageJson.Options));
            output.WriteByte((byte)'\n');
        }
    });

    public static EditionContent Content(byte[] file)
    {
        using var json = Decompressed(file);
        return JsonSerializer.Deserialize<EditionContent>(json, MessageJson.Options)!;
    }

    /// <summary>The rows are unpacked as they are read.</summary>
    public static Rows Rows(byte[] file)
    {
        string[] columns = [.. Lines(file).First().Select(name => name.GetString()!)];
        return new(columns, Lines(file).Skip(1).Select(line => line.Select((cell, i) => Cell(cell, columns[i])).ToArray()));
    }

    /// <summary>The SHA-256 of the rows as CSV, which anybody can check a download against.</summary>
    public static string Checksum(Rows rows)
    {
        using var hash = SHA256.Create();
        using (var text = new StreamWriter(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write)) { NewLine = "\n" })
        {
            rows.Write(text, RowFormat.Csv);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    private static byte[] Compressed(Action<Stream> write)
    {
        using var file = new MemoryStream();
        using (var output = new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true), 1 << 16))
        {
            write(output);
        }

        return file.ToArray();
    }

    private static GZipStream Decompressed(byte[] file) => new(new MemoryStream(file), CompressionMode.Decompress);

    private static IEnumerable<JsonElement[]> Lines(byte[] file)
    {
        using var text = new StreamReader(Decompressed(file));
        while (text.ReadLine() is { } line)
        {
            yield return [.. JsonElement.Parse(line).EnumerateArray()];
        }
    }

    // A year is an int, which is shown without grouping its digits.
    private static object? Cell(JsonElement cell, string column) => cell.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.String => cell.GetString(),
        JsonValueKind.Number when column is "year" or "origin" => cell.GetInt32(),
        JsonValueKind.Number => cell.TryGetInt64(out var whole) ? whole : (object)cell.GetDouble(),
        JsonValueKind.Object => cell.EnumerateObject().ToDictionary(field => field.Name, field => Cell(field.Value, column)!),
        _ => cell.GetBoolean(),
    };
}
