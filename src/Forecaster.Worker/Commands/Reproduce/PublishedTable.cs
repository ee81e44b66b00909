using nietras.SeparatedValues;

namespace Forecaster.Worker.Commands.Reproduce;

/// <summary>The papers' tables in <c>samples</c>, which are built into the program.</summary>
internal static class PublishedTable
{
    public static T[] Read<T>(string file, SepReader.RowFunc<T> read)
    {
        var stream = typeof(PublishedTable).Assembly.GetManifestResourceStream(file) ?? throw new FileNotFoundException(null, file);
        using var reader = Sep.Reader().From(stream);
        return [.. reader.Enumerate(read)];
    }
}
