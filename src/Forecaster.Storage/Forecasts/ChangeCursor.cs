using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Forecaster.Core;

namespace Forecaster.Storage.Forecasts;

/// <summary>
/// One change of the published forecasts. A restored store uses the same numbers again for other changes, but never the same event's id.
/// So a position that it does not have shows a restore, whatever tool made it.
/// </summary>
/// <param name="Sequence">Rises by one with each change. The store before any change has 0.</param>
internal readonly record struct ChangePosition(long Sequence, Guid EventId)
{
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Sequence}.{EventId:N}");
}

/// <summary>How far a reader of the changes has come.</summary>
/// <param name="Loaded">During the first load, the last forecast that it has had. The changes after the position then follow.</param>
internal sealed record ChangeCursor(ChangePosition Position, (string RegionKey, string Indicator)? Loaded = null)
{
    /// <exception cref="InputException">No store gave it.</exception>
    public static ChangeCursor Parse(string text)
    {
        var fields = text.Split('.');
        if (fields.Length is 2 or 3 && long.TryParse(fields[0], NumberStyles.None, CultureInfo.InvariantCulture, out var sequence)
            && Guid.TryParseExact(fields[1], "N", out var eventId))
        {
            if (fields.Length == 2)
            {
                return new(new ChangePosition(sequence, eventId));
            }

            if (Base64Url.IsValid(fields[2])
                && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(fields[2])).Split(' ', 2) is [var indicator, var key])
            {
                return new(new(sequence, eventId), (key, indicator));
            }
        }

        throw new InputException("after must be the cursor of an earlier page, or of an event");
    }

    public override string ToString() =>
        Loaded is var (key,
            indicator) ? $"{Position}.{Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{indicator} {key}"))}" : $"{Position}";
}
