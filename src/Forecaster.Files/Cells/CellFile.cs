using System.IO.Compression;
using Forecaster.Core;

namespace Forecaster.Files.Cells;

/// <summary>Opens a table as rows of cells. The bytes say what it is, never the file's name.</summary>
internal static class CellFile
{
    private static readonly string[] TextExtensions = [".csv", ".tsv", ".txt"];

    /// <returns>One sheet for a text file, and each sheet of a workbook or text file of a zip archive.</returns>
    /// <exception cref="InputException">The file cannot be read. Reading the rows can throw it too.</exception>
    public static IReadOnlyList<Sheet> Open(FileBytes file, ReadOptions options) => Packed(file, options) ?? [Text(file, options)];

    /// <summary>The sheets of a workbook or an archive, or null for any other file.</summary>
    public static IReadOnlyList<Sheet>? Packed(FileBytes file, ReadOptions options) => (file.Head(4) switch
    {
        [0x50, 0x4B, 3, 4] => Zip(file, options),
        [0x50, 0x41, 0x52, 0x31] => [ParquetFile.Open(file)],
        [0xD0, 0xCF, 0x11, 0xE0] or [0x09, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0] => Workbook.Open(file),
        _ => null,
    }) is var sheets and not [] ? sheets : throw new InputException($"{file.Name}: the workbook has no sheets");

    private static Sheet Text(FileBytes file, ReadOptions options) =>
        DelimitedText.Open(file, TextEncodings.Of(file, options.Encoding), options.Separator);

    private static List<Sheet> Zip(FileBytes file, ReadOptions options)
    {
        try
        {
            // An entry is never unpacked past its declared size, so the declarations can be trusted.
            using var archive = new ZipArchive(file.Open());
            if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.FileBytes)
            {
                throw FileBytes.TooLarge(file.Name);
            }

            if (archive.GetEntry("mimetype") is not null && archive.GetEntry(OpenDocument.Content) is { } content)
            {
                return OpenDocument.Open(file.Name, content);
            }

            var texts = archive.Entries
                .Where(entry => !entry.Name.StartsWith('.') && TextExtensions.Contains(Path.GetExtension(entry.Name).ToLowerInvariant()))
                .ToList();
            return texts.Count == 0 || archive.GetEntry("[Content_Types].xml") is not null ? Workbook.Open(file) : texts.ConvertAll(entry =>
            {
                using var stream = entry.Open();
                var text = FileBytes.Spool(file.Name, stream);
                text.Progress = file.Progress;
                return Text(text, options) with { Name = entry.FullName };
            });
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{file.Name}: the workbook or archive is damaged or cut short: fetch or save it again", exception);
        }
    }
}
