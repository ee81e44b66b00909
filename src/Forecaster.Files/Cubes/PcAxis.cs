using System.Text;
using System.Text.RegularExpressions;
using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Cubes;

/// <summary>PC-Axis (.px): statements such as <c>VALUES("Year")="2019","2020";</c>, and last the numbers after <c>DATA=</c>.</summary>
internal sealed partial class PcAxis(FileBytes file, Encoding encoding)
{
    private readonly Dictionary<(string Keyword, string Subject), List<string>> statements = [];

    public static bool Starts(string head) => FirstStatement().IsMatch(head);

    public static Encoding? DeclaredEncoding(FileBytes file) =>
        CodePage().Match(Encoding.Latin1.GetString(file.Head(2048))) is { Success: true } match
            && TextEncodings.Named(match.Groups[1].Value) is { IsSingleByte: true } named
            ? named.CodePage == Encoding.Latin1.CodePage ? TextEncodings.Western : named
            : null;

    /// <exception cref="InputException">The file is damaged.</exception>
    public Cube Read()
    {
        using (var reader = DelimitedText.Reader(file, encoding))
        {
            foreach (var (key, value) in Statements(reader))
            {
                // A keyword with a language in brackets is a translation. The English one helps to tell what the table is.
                if (Key().Match(key) is { Success: true } match)
                {
                    var items = Item().Matches(value)
                        .Select(item => item.Groups["bare"].Value + string.Concat(item.Groups["text"].Captures));
                    statements[(match.Groups[1].Value, match.Groups[2].Value)] = [.. items];
                }
            }
        }

        if (statements.Keys.Any(key => key.Keyword == "KEYS"))
        {
            throw new InputException($"{file.Name}: PC-Axis with KEYS is not read: save it again without them, or as CSV");
        }

        var english = All("STUB[en]", "HEADING[en]");
        var dimensions =
            All("STUB", "HEADING").Select((name, i) => Dimension(name) with { EnglishLabel = english.ElementAtOrDefault(i) }).ToList();
        var size = dimensions.Count > 0 && Cube.Size(dimensions) is { } cells ? cells : throw Damaged("STUB and HEADING name no table");
        var titles = All("TITLE", "TITLE[en]", "CONTENTS").Concat(All("UNITS", "UNITS[en]").Select(unit => $"Unit: {unit}"));
        return new Cube(file.Name, $"PC-Axis, {encoding.WebName}", [.. titles], dimensions, Cells(size));
    }

    private List<string>? Get(string keyword, string subject = "") => statements.GetValueOrDefault((keyword, subject));

    private List<string> All(params string[] keywords) => [.. keywords.SelectMany(keyword => Get(keyword) ?? [])];

    private Dimension Dimension(string name)
    {
        var labels = Get("VALUES", name) is { Count: > 0 } values ? values : throw Damaged($"{UserText.Quote(name)} has no VALUES");
        var codes = Get("CODES", name);
        var isContents = Get("CONTVARIABLE")?.Contains(name) == true;
        var role = Get("TIMEVAL", name) is not null
            ? Role.Year
            : isContents ? Role.Series : Get("MAP", name) is not null ? Role.Region : Role.Unknown;
        return codes is not null && codes.Count != labels.Count
            ? throw Damaged($"{UserText.Quote(name)} has {labels.Count} VALUES but {codes.Count} CODES")
            : new Dimension(name, name, codes, labels, role)
            {
                Units = isContents ? labels.ConvertAll(label => Get("UNITS", label)?.FirstOrDefault() ?? "") : null,
            };
    }

    // Stops just after DATA=.
    private IEnumerable<(string Key, string Value)> Statements(StreamReader reader)
    {
        var (text, key, quoted) = (new StringBuilder(), (string?)null, false);
        for (int c; (c = reader.Read()) >= 0;)
        {
            quoted ^= c == '"';
            if (!quoted && c == '=' && key is null)
            {
                key = text.ToString().Trim();
                text.Clear();
                if (key == "DATA")
                {
                    yield break;
                }
            }
            else if (!quoted && c == ';')
            {
                yield return (key ?? "", text.ToString());
                (key, text.Length) = (null, 0);
            }
            else
            {
                text.Append((char)c);
            }
        }

        throw Damaged("there is no DATA");
    }

    private IEnumerable<(long, string, string)> Cells(long size)
    {
        using var reader = DelimitedText.Reader(file, encoding);
        _ = Statements(reader).Count();
        var (token, count) = (new StringBuilder(), 0L);
        for (var c = 0; c is >= 0 and not ';';)
        {
            c = reader.Read();
            if (c is >= 0 and not (';' or ',' or '\x1A') && !char.IsWhiteSpace((char)c))
            {
                token.Append((char)c);
            }
            else if (token.Length > 0)
            {
                if (count++ < size)
                {
                    yield return (count - 1, token.ToString().Trim('"'), "");
                }

                token.Clear();
            }
        }

        // One value too few or too many would move every later one to another region or year.
        if (count != size)
        {
            throw Damaged($"DATA has {count} values, where the table has {size} cells");
        }
    }

    private InputException Damaged(string cause) => new($"{file.Name}: the PC-Axis file is damaged: {cause}");

    [GeneratedRegex("""^(?!(?i:sep)=)[A-Z][A-Z-]+(?:\[[\w-]+\])?\s*=\s*(?:"|\d+;)""")]
    private static partial Regex FirstStatement();

    [GeneratedRegex("""\bCODEPAGE="([\w-]+)";""")]
    private static partial Regex CodePage();

    [GeneratedRegex("""^([A-Z-]+(?:\[en\])?)\s*(?:\(\s*"([^"]*)"\s*\))?$""")]
    private static partial Regex Key();

    // Long text is written as several quoted pieces with no comma between them.
    [GeneratedRegex("""(?:"(?<text>[^"]*)"\s*)+|(?<bare>[^\s,"]+)""")]
    private static partial Regex Item();
}
