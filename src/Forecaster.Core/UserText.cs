using System.Globalization;
using System.Text;

namespace Forecaster.Core;

/// <summary>Checks and quotes text that came from outside.</summary>
internal static class UserText
{
    private const int QuotedLength = 60;

    /// <summary>The text in quotes, short and on one line, so that it cannot forge a log entry or steer a terminal.</summary>
    public static string Quote(string text) =>
        text.Length > QuotedLength ? $"'{Printable(text[..QuotedLength])}…'" : $"'{Printable(text)}'";

    /// <summary>The text with each control character written as its escape.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            printable.Append(Rune.IsControl(rune) ? $"\\u{rune.Value:x4}" : rune.ToString());
        }

        return printable.ToString();
    }

    /// <summary>Why the text cannot be stored in the named field, or null if it can.</summary>
    public static string? Fault(string field, string text)
    {
        if (text.Length <= Limits.TextLength && !text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return null;
        }

        var length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            // U+FFFD is what a decoder leaves for bytes it could not read, so two regions could end up with one spelling.
            if (Rune.IsControl(rune) || rune.Value is 0xFFFD or 0xFFFE or 0xFFFF)
            {
                return $"{field} {Quote(text)} has a control character or was decoded in the wrong encoding";
            }

            length++;
        }

        return length > Limits.TextLength ? $"{field} {Quote(text)} is longer than the limit of {Limits.TextLength} characters" : null;
    }

    /// <summary>A number spelt the same in every locale, which reads back to the same bits.</summary>
    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The first three of some names, and how many more there are.</summary>
    public static string FirstFew(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(3)) + (names.Count > 3 ? $" and {names.Count - 3} more" : "");
}
