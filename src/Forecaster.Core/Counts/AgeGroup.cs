using System.Globalization;

namespace Forecaster.Core.Counts;

/// <summary>A range of completed years of age: <c>37</c>, <c>0-4</c> or <c>85+</c>.</summary>
internal readonly record struct AgeGroup
{
    private const byte Open = byte.MaxValue;

    // The ages are stored as bytes, because a large file holds millions of counts.
    private readonly byte first;
    private readonly byte last;

    /// <param name="last">The oldest age in the group, or null where it has no upper end.</param>
    public AgeGroup(int first, int? last)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first, last ?? Limits.Age);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(last ?? first, Limits.Age, nameof(last));
        this.first = (byte)first;
        this.last = (byte)(last ?? Open);
    }

    public int First => first;

    public int? Last => last == Open ? null : last;

    public static bool TryParse(ReadOnlySpan<char> text, out AgeGroup group)
    {
        text = text.Trim();
        var open = text.EndsWith('+');
        var dash = text.IndexOf('-');
        var firstText = open ? text[..^1] : dash < 0 ? text : text[..dash];
        var lastText = open || dash < 0 ? firstText : text[(dash + 1)..];
        if (TryParseAge(firstText, out var first) && TryParseAge(lastText, out var last) && first <= last)
        {
            group = new AgeGroup(first, open ? null : last);
            return true;
        }

        group = default;
        return false;
    }

    public override string ToString() => last == Open ? $"{first}+" : last == first ? $"{first}" : $"{first}-{last}";

    private static bool TryParseAge(ReadOnlySpan<char> text, out int age) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out age) && age <= Limits.Age;
}
