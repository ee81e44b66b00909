using System.Globalization;

namespace Forecaster.Files.Cells;

/// <summary>A written number, read both ways. A reading that makes no sense is NaN.</summary>
internal readonly record struct Numeral(double WithPoint, double WithComma)
{
    private const int MaxLength = 64;

    private static readonly Numeral None = new(double.NaN, double.NaN);

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>Whether it takes the rest of the file to say what is meant, as for <c>1.234</c>.</summary>
    public bool IsAmbiguous => !double.IsNaN(WithPoint) && !double.IsNaN(WithComma) && WithPoint != WithComma;

    /// <summary>The only mark with which it makes sense, as for <c>1,5</c> or <c>2.062.843</c>.</summary>
    public DecimalMark? Proves =>
        double.IsNaN(WithPoint) == double.IsNaN(WithComma) ? null : double.IsNaN(WithComma) ? DecimalMark.Point : DecimalMark.Comma;

    public static Numeral Of(Row row, int column) => Of(row[column], row.IsNumber(column));

    /// <param name="isNumber">Whether the file holds it as a number, which then says nothing about the style of the text.</param>
    public static Numeral Of(ReadOnlySpan<char> text, bool isNumber = false)
    {
        if (TryDigits(text, out var whole))
        {
            return new(whole, whole);
        }

        if (text.IsEmpty || text.Length > MaxLength || char.IsLetter(text[0]))
        {
            return None;
        }

        var withPoint = Read(text, '.', ',');
        return new(withPoint, isNumber ? withPoint : Read(text, ',', '.'));
    }

    /// <summary>Reads plain digits, which is what nearly every cell has.</summary>
    public static bool TryDigits(ReadOnlySpan<char> text, out long number)
    {
        var sum = number = 0;
        foreach (var c in text)
        {
            if (!char.IsAsciiDigit(c))
            {
                return false;
            }

            sum = (10 * sum) + (c - '0');
        }

        number = sum;
        return text.Length is > 0 and < 16;
    }

    /// <summary>NaN where the text is no number with that mark.</summary>
    public double With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    private static double Read(ReadOnlySpan<char> text, char decimalMark, char groupMark)
    {
        Span<char> plain = stackalloc char[MaxLength];
        var (length, digits, grouper, inWholePart) = (0, 0, '\0', true);
        foreach (var written in text)
        {
            var c = Plain(written);
            if (inWholePart && (c == groupMark || c is ' ' or '\''))
            {
                // Groups have three digits, or in India two (12,34,567), and the first never starts with a zero.
                var fits = grouper == '\0'
                    ? digits is >= 1 and <= 3 && plain[length - digits] != '0'
                    : c == grouper && (digits == 3 || (digits == 2 && c == ','));
                if (!fits)
                {
                    return double.NaN;
                }

                (digits, grouper) = (0, c);
                continue;
            }

            if (char.IsAsciiDigit(c))
            {
                digits += inWholePart ? 1 : 0;
            }
            else if (c == decimalMark || c is 'e' or 'E')
            {
                inWholePart = false;
            }
            else if (c is not ('+' or '-'))
            {
                return double.NaN;
            }

            plain[length++] = c == decimalMark ? '.' : c;
        }

        return (grouper == '\0' || digits == 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : double.NaN;
    }

    // The full-width forms of East Asian text run in the order of ASCII.
    private static char Plain(char c) => c switch
    {
        <= '~' => c,
        '−' => '-',
        >= '！' and <= '～' => (char)(c - '！' + '!'),
        '’' => '\'',
        _ when char.IsWhiteSpace(c) => ' ',
        _ when char.IsDigit(c) => (char)('0' + (int)char.GetNumericValue(c)),
        _ => c,
    };
}
