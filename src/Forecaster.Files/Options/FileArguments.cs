using System.CommandLine;
using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Cells;
using Forecaster.Files.Submissions;

namespace Forecaster.Files.Options;

/// <summary>The files that a command reads, and the options that say how to read them.</summary>
internal sealed class FileArguments
{
    public const string ConfirmedName = "--confirmed";

    private const int ManyRegions = 10;

    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Yearly counts as CSV, a workbook, SDMX-CSV, JSON-stat, PC-Axis or a submission. - is standard input.",
    };

    private readonly Option<string> indicator = One("--indicator", "NAME", "What the file counts, if it does not say.");
    private readonly Option<string> region = One("--region", "NAME", "The file's region, if it does not say.");
    private readonly Option<string> parent = One("--parent", "NAME", "The parent of the regions that the file gives none.");
    private readonly Option<string> parentColumn = One("--parent-column", "COLUMN", "The column that has each region's parent.");
    private readonly Option<string> year = One("--year", "YEAR", "The file's year, if it does not say.");
    private readonly Option<string[]> sheets = Many("--sheet", "NAME", "A sheet to read, by name or number.");
    private readonly Option<string> rows = One("--rows", "FROM-TO,...", "The only lines or rows to look at, the header's included.");
    private readonly Option<string[]> columns =
        Many("--column", "COLUMN[=INDICATOR]", "A column of counts to read, by heading, number or letter.");
    private readonly Option<string[]> regionColumns = Many("--region-column", "COLUMN", "The column of regions. Several are joined.");
    private readonly Option<string> yearColumn = One("--year-column", "COLUMN", "The column of years.");
    private readonly Option<string[]> where = Many("--where", "COLUMN=VALUE", "Read only the rows that have this value.");
    private readonly Option<string[]> sum =
        Many("--sum", "COLUMN", "Add up this column's categories; 'columns' adds up the columns of counts.");
    private readonly Option<string> scale = One("--scale", "N", "Multiply the values by this, in place of any scale that the file names.");
    private readonly TextOptions spelling = new();
    private readonly Option<bool> numberRepeats = Switch("--number-repeats", "Read a name that comes again as another region: Bogor (2).");
    private readonly Option<bool> wholeNames = Switch("--whole-names", "Take a code and a name in one cell together as the region.");
    private readonly Option<bool> blankIsZero = Switch("--blank-is-zero", "Read an empty cell as no cases, as SurvStat means it.");
    private readonly Option<bool> skipUnreadable = Switch("--skip-unreadable", "Leave out unreadable rows and cells, and read the rest.");
    private readonly Option<string> source = One("--source", "NAME", "Who published the counts.");
    private readonly Option<string> reportedAt =
        One("--reported-at", "TIME", "When they were published. Of two values, the later report wins.");

    private readonly Option<bool> confirmed =
        Switch(ConfirmedName, "The counts and assumptions are right however surprising, so none is held.");
    private readonly List<Option> all;
    private readonly List<(string File, FileSummary Summary)> withoutParents = [];

    public FileArguments(Command command, ArgumentArity arity)
    {
        files.Arity = arity;

        // The default parser makes no array of a single token.
        files.CustomParser = result => [.. result.Tokens.Select(token => token.Value)];
        files.Validators.Add(result =>
        {
            // The parser would take a misspelt option for the name of a file.
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } option)
            {
                result.AddError($"there is no option {option.Value}");
            }
        });
        command.Add(files);
        all =
        [
            indicator, region, parent, year, sheets, rows, columns, regionColumns, parentColumn, yearColumn, where, sum, scale,
            .. spelling.All, numberRepeats, wholeNames, blankIsZero, skipUnreadable, source, reportedAt, confirmed,
        ];
        all.ForEach(command.Add);
    }

    /// <summary>
    /// Whether a table that names no region is about one that is called after its file. That will not do for a store, where next year's
    /// file would start another region.
    /// </summary>
    public bool NamesRegionsAfterFiles { get; init; }

    /// <summary>The keys of the first few regions of each file read so far that has many regions and gives them no parents.</summary>
    public IEnumerable<string> Unplaced => withoutParents.SelectMany(one => one.Summary.FirstRegions).Select(RegionKey.Of);

    public bool AreGiven(ParseResult parsed) => parsed.GetValue(files) is [_, ..];

    /// <summary>Those of every file, read afresh each time.</summary>
    /// <exception cref="InputException">An option's value is not valid.</exception>
    public IEnumerable<Submission> Submissions(ParseResult parsed) => Open(parsed).SelectMany(file => file.Submissions());

    /// <param name="name">What messages call the file, in place of its path.</param>
    /// <exception cref="InputException">An option's value is not valid.</exception>
    public IReadOnlyList<CountFile> Open(ParseResult parsed, string? name = null)
    {
        var (options, paths, error) = (Options(parsed), parsed.GetValue(files) ?? [], parsed.InvocationConfiguration.Error);
        if (paths.Count(path => path == FileBytes.StandardInput) > 1)
        {
            throw new InputException("standard input can be given only once");
        }

        var isWatched = error == Console.Error && !Console.IsErrorRedirected;
        return Array.ConvertAll(paths, path => new CountFile(path, ForFile(options, path))
        {
            Name = name,
            VerifyAdvice = (file, refusal) =>
                new TriedChoices((more, without) => file.With(ForFile(Amended(parsed, more, without), path))).Verified(refusal),
            Progress = isWatched ? new ProgressBar(error, Path.GetFileName(path)).Show : null,
            Understood = summary => Remark(summary, UserText.Printable(name ?? path), error),
        });
    }

    /// <summary>Advice on the files read so far that give their regions no parents, unless something else has given them one.</summary>
    /// <param name="hasParent">Asked of the keys in <see cref="Unplaced"/>. Null where only a service could say.</param>
    public IEnumerable<string> ParentNotes(Func<string, bool>? hasParent) =>
        from one in withoutParents
        where hasParent is null || !one.Summary.FirstRegions.Select(RegionKey.Of).Any(hasParent)
        select $"{one.File} gives none of its {one.Summary.Regions} regions a parent. "
            + (hasParent is null ? "The service keeps any that they have. " : "")
            + (one.Summary.ParentColumn is { } column
                ? $"{Suggestion.Option(parentColumn.Name, column).Text} takes the parents from that column, which adds the regions up"
                : "If they make up one area, --parent NAME adds them up")
            + " and lets their forecasts draw on one another.";

    private void Remark(FileSummary summary, string file, TextWriter error)
    {
        var skipped = summary.Skipped > 0 ? $"{file}: unreadable rows and cells left out: {summary.Skipped}" : null;
        summary.Doubts.Append(skipped).OfType<string>().ToList().ForEach(note => error.WriteLine($"note: {note}"));
        if (summary is { Regions: >= ManyRegions, NamesParents: false, Measurements: > 0 })
        {
            withoutParents.Add((file, summary));
        }
    }

    private ReadOptions ForFile(ReadOptions options, string path) =>
        NamesRegionsAfterFiles && path != FileBytes.StandardInput && Path.GetFileNameWithoutExtension(path) is var name
        && RegionKey.Fault(name) is null
            ? options with { FallbackRegion = name }
            : options;

    private static Option<string> One(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    private static Option<string[]> Many(string name, string value, string description) =>
        new(name) { HelpName = value, Description = $"{description} Repeatable." };

    private static string? Checked(string? text, Func<string, string?> fault) =>
        text is not null && fault(text) is { } cause ? throw new InputException($"--{cause}") : text;

    /// <summary>The options as they would be with some more. One that takes a single value is replaced.</summary>
    private ReadOptions Amended(ParseResult parsed, IEnumerable<SuggestedOption> more, string? without)
    {
        var added = more.Select(one => (one.Name, one.Value)).ToList();
        var kept =
            from option in all
            where option.Name != without && (option is Option<string[]> || added.TrueForAll(one => one.Name != option.Name))
            where parsed.GetResult(option) is { Implicit: false }
            from value in parsed.GetResult(option)!.Tokens.Select(token => token.Value).DefaultIfEmpty("true")
            select (option.Name, Value: value);
        var command = new Command("read");
        var arguments = new FileArguments(command, ArgumentArity.ZeroOrMore);

        // The values are a file's own headings, and one that starts with @ must not be taken for the name of a file of arguments.
        var amended = command.Parse(
            [.. kept.Concat(added).SelectMany(one => new[] { one.Name, one.Value })], new() { ResponseFileTokenReplacer = null });
        return amended.Errors is [var error, ..] ? throw new InputException(error.Message) : arguments.Options(amended);
    }

    private ReadOptions Options(ParseResult parsed)
    {
        var spelt = spelling.Read(parsed);
        return spelt with
        {
            Indicator = Checked(parsed.GetValue(indicator), Indicators.Fault),
            Region = Checked(parsed.GetValue(region), text => RegionKey.Fault(text)),
            Parent = Checked(parsed.GetValue(parent), text => RegionKey.Fault(text, "parent")),
            Year = parsed.GetValue(year) switch
            {
                null => null,
                var text when int.TryParse(text, out var number) && number >= Limits.FirstYear && number <= spelt.LastYear => number,
                var text => throw TextOptions.Invalid(year, text, $"a year from {Limits.FirstYear} to {spelt.LastYear}"),
            },
            Sheets = parsed.GetValue(sheets) ?? [],
            Rows = [.. parsed.GetValue(rows)?.Split(',').Select(Range) ?? []],
            Columns = parsed.GetValue(columns) ?? [],
            RegionColumns = parsed.GetValue(regionColumns) ?? [],
            ParentColumn = parsed.GetValue(parentColumn),
            YearColumn = parsed.GetValue(yearColumn),
            Where = parsed.GetValue(where) ?? [],
            Sum = parsed.GetValue(sum) ?? [],
            Scale = parsed.GetValue(scale) switch
            {
                null => null,
                var text when Numeral.Of(text) is { IsAmbiguous: false, WithPoint: >= 1e-12 and <= Limits.Value and var number } => number,
                var text => throw TextOptions.Invalid(scale, text, "a plain number above 0, such as 1000"),
            },
            NumberRepeats = parsed.GetValue(numberRepeats),
            WholeNames = parsed.GetValue(wholeNames),
            BlankIsZero = parsed.GetValue(blankIsZero),
            SkipUnreadable = parsed.GetValue(skipUnreadable),
            Confirmed = parsed.GetValue(confirmed),
            Source = Checked(parsed.GetValue(source), text => UserText.Fault("source", text)),
            ReportedAt = parsed.GetValue(reportedAt) is { } time ? SubmissionParser.ParseTime(reportedAt.Name, time) : null,
        };
    }

    private (int First, int Last) Range(string text)
    {
        static int Line(string end, int open) =>
            end.Length == 0 ? open : int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var line) ? line : 0;

        var ends = text.Split('-', StringSplitOptions.TrimEntries);
        var (first, last) = (Line(ends[0], 0), Line(ends[^1], int.MaxValue));
        return ends.Length <= 2 && first >= 1 && first <= last
            ? (first, last)
            : throw TextOptions.Invalid(rows, text, "ranges such as 4-40, 4- or 1-3,20-30");
    }
}
