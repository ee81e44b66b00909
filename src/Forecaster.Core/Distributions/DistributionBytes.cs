namespace Forecaster.Core.Distributions;

/// <summary>
/// A distribution as bytes, with nothing lost. Versions are stored so, and the layout must never change: a byte of flags, the median,
/// the lower side's two half-widths, and then the upper side's and the ceiling if the flags say so. Each is a little-endian double,
/// but that half-widths are singles where a flag says so.
/// </summary>
internal static class DistributionBytes
{
    private const int IsSkewed = 1;
    private const int HasCeiling = 2;
    private const int HasSingles = 4;

    public static void Write(this BinaryWriter writer, Distribution one)
    {
        ReadOnlySpan<double> widths = [one.Below.To80, one.Below.To95, one.Above.To80, one.Above.To95];
        var (isSkewed, hasCeiling, areSingles) = (one.Above != one.Below, one.Ceiling < Distribution.Largest, true);
        foreach (var width in widths)
        {
            areSingles &= (float)width == width;
        }

        writer.Write((byte)((isSkewed ? IsSkewed : 0) | (hasCeiling ? HasCeiling : 0) | (areSingles ? HasSingles : 0)));
        writer.Write(one.Median);
        foreach (var width in widths[..(isSkewed ? 4 : 2)])
        {
            if (areSingles)
            {
                writer.Write((float)width);
            }
            else
            {
                writer.Write(width);
            }
        }

        if (hasCeiling)
        {
            writer.Write(one.Ceiling);
        }
    }

    public static Distribution ReadDistribution(this BinaryReader reader)
    {
        var (flags, median) = (reader.ReadByte(), reader.ReadDouble());
        var below = new HalfWidths(ReadWidth(), ReadWidth());
        return new(median, below, (flags & IsSkewed) != 0 ? new(ReadWidth(), ReadWidth()) : below)
        {
            Ceiling = (flags & HasCeiling) != 0 ? reader.ReadDouble() : Distribution.Largest,
        };

        double ReadWidth() => (flags & HasSingles) != 0 ? reader.ReadSingle() : reader.ReadDouble();
    }

    public static byte[] Of(IEnumerable<Distribution> years)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var year in years)
        {
            writer.Write(year);
        }

        return bytes.ToArray();
    }

    public static Distribution[] Read(byte[] bytes, int years)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return [.. Enumerable.Range(0, years).Select(_ => reader.ReadDistribution())];
    }
}
