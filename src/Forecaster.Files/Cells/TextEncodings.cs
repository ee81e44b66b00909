using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Forecaster.Core;

namespace Forecaster.Files.Cells;

/// <summary>Finds how a text file is encoded.</summary>
internal static partial class TextEncodings
{
    private static readonly SearchValues<char> CellEnds = SearchValues.Create("\n\r\t,;\"");
    private static readonly int[] CommonCodePages = [1252, 1250, 1251, 1253, 1254, 1256, 850, 932, 936, 949, 950];

    // UTF-32's mark starts with UTF-16's, so it is tried first.
    private static readonly Encoding[] Marked = [Encoding.UTF32, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    static TextEncodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Western => Encoding.GetEncoding(1252);

    /// <summary>The encoding of a name such as <c>windows-1250</c>, <c>cp1250</c> or <c>1250</c>, or null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        try
        {
            var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(digits, out var page) && page > 0 ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <param name="chosen">The user's word, which only a byte-order mark overrules.</param>
    /// <param name="declared">What the file says of itself, which editors leave in place when they save it as UTF-8.</param>
    /// <exception cref="InputException">The file is not text, or is in a code page that has to be named.</exception>
    public static Encoding Of(FileBytes file, Encoding? chosen, Encoding? declared = null)
    {
        var head = file.Head(4096);
        if ((Array.Find(Marked, encoding => head.AsSpan().StartsWith(encoding.Preamble)) ?? chosen ?? UnmarkedUtf16(head)) is { } known)
        {
            return known;
        }

        if (head.Count(b => b is < 9 or (> 13 and < 26)) > 2 + (head.Length / 20) || head.AsSpan().StartsWith("%PDF"u8))
        {
            throw new InputException($"{file.Name}: this is neither text nor a workbook: save the table as CSV or .xlsx");
        }

        return FirstBlockNotUtf8(file) is not { } block ? Encoding.UTF8 : declared ?? CodePage(file.Name, block);
    }

    // Digits and separators have a zero in one of their two bytes.
    private static Encoding? UnmarkedUtf16(byte[] head)
    {
        var (even, odd) = (head.Where((b, i) => b == 0 && i % 2 == 0).Count(), head.Where((b, i) => b == 0 && i % 2 == 1).Count());
        return odd > head.Length / 4 && even <= odd / 10 ? Encoding.Unicode
            : even > head.Length / 4 && odd <= even / 10 ? Encoding.BigEndianUnicode
            : null;
    }

    private static byte[]? FirstBlockNotUtf8(FileBytes file)
    {
        using var stream = file.Open();
        var buffer = new byte[Math.Min(1 << 20, stream.Length + 1)];
        for (int read; (read = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0;)
        {
            // A character that the block's end cuts in two is left for the next block.
            var cut = read < buffer.Length ? 0 : Rune.DecodeLastFromUtf8(buffer, out _, out var last) == OperationStatus.Done ? 0 : last;
            if (!Utf8.IsValid(buffer.AsSpan(0, read - cut)))
            {
                return buffer[..read];
            }

            stream.Position -= cut;
        }

        return null;
    }

    private static Encoding CodePage(string name, byte[] block)
    {
        // UTF-8 with a stray byte stays UTF-8. A region that has the byte is then refused, and nothing else is garbled.
        var asUtf8 = Encoding.UTF8.GetString(block);
        if (asUtf8.Count(c => c is > '\x7F' and not '\uFFFD') >= asUtf8.Count(c => c == '\uFFFD'))
        {
            return Encoding.UTF8;
        }

        var text = Western.GetString(block);
        var odd = NotWestern().Match(text) is { Success: true } match ? match.Index
            : Has("ýþðÝÞÐ") && !Has("áíóúæ") ? First("ýþðÝÞÐ") // Turkish ı, ş and ğ; Icelandic has the vowels too.
            : Has("øè") && Has("šžýŠŽÈ") ? First("øè") // Czech and Croatian ř and č.
            : -1;
        if (odd < 0)
        {
            return Western;
        }

        var start = text.AsSpan(0, odd).LastIndexOfAny(CellEnds) + 1;
        var cell = block.Skip(start).TakeWhile(b => !CellEnds.Contains((char)b)).Take(40).ToArray();
        throw Question.Ask(
            $"{name}, line {text.AsSpan(0, odd).Count('\n') + 1}",
            "the text is not UTF-8, and nothing says which code page it is in",
            CommonCodePages.Select(Encoding.GetEncoding)
                .Select(page => Suggestion.Option("--encoding", page.WebName).WithRemark($"reads {UserText.Quote(page.GetString(cell))}")));

        int First(string letters) => text.AsSpan().IndexOfAny(letters);

        bool Has(string letters) => First(letters) >= 0;
    }

    // Western words have an accent here and there. Other code pages, read as Western, give runs of them, or signs inside words.
    [GeneratedRegex(@"[^\x00-\x7F\u00A0…–—]{4}|[\u0080-\u009Fƒ]|\p{L}[¡-¬®-³µ¶¸¹»-¿×÷‚„†‡‰ˆ˜™Ÿ]\p{Ll}|[£¥¯Œ]\p{Ll}{2}")]
    private static partial Regex NotWestern();
}
