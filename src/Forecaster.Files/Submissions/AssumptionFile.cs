using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Submissions;
using Forecaster.Files.Cells;

namespace Forecaster.Files.Submissions;

/// <summary>Assumptions as a tidy table, or as the JSON of a submission that has only those.</summary>
internal static class AssumptionFile
{
    private static readonly string[] Needed = ["region", "indicator", "year", "value"];

    /// <exception cref="InputException">The file is refused. The message names the place and the cause.</exception>
    public static IReadOnlyList<Assumption> Read(string path, int lastYear)
    {
        var file = FileBytes.Of(path);
        var isJson = file.Head(64).SkipWhile(b => b is <= (byte)' ' or >= 0x80).FirstOrDefault() == '{';
        var all = (isJson ? FromJson(file) : CellFile.Open(file, new(lastYear)).Take(1).SelectMany(FromTable))
            .Take(Limits.SubmissionEntries + 1).ToList();
        foreach (var (place, assumption) in all)
        {
            if (AssumptionRules.Fault(assumption, lastYear) is { } fault)
            {
                throw new InputException($"{place}: {fault}");
            }
        }

        return all.Count is > 0 and <= Limits.SubmissionEntries
            ? all.ConvertAll(one => one.Assumption)
            : throw new InputException($"{file.Name}: there must be from 1 to {Limits.SubmissionEntries} assumptions");
    }

    private static IEnumerable<(string Place, Assumption Assumption)> FromJson(FileBytes file)
    {
        var parsed = SubmissionParser.Parse(file.Head(Limits.SubmissionBytes + 1));
        var fault = parsed.Error ?? parsed.Unreadable.Select(one => $"entry {one.Index}: {one.Reason}").FirstOrDefault()
            ?? (parsed.Submission is { Measurements: [], Regions: [], Models: [] } ? null : "--assume takes only the list assumptions");
        return fault is null
            ? (parsed.Submission.Assumptions ?? []).Select((one, i) => ($"{file.Name}, assumptions[{i}]", one))
            : throw new InputException($"{file.Name}: {fault}");
    }

    private static IEnumerable<(string Place, Assumption Assumption)> FromTable(Sheet sheet)
    {
        var top = sheet.Rows.Select(row => row.Copy()).FirstOrDefault();
        List<string> header = [.. Enumerable.Range(0, top?.Width ?? 0).Select(column => top!.Text(column).ToLowerInvariant())];

        // A column such as sex would be passed over, and its value taken for the whole region's.
        return top is not null && (Needed.Except(header).Any() || header.Except([.. Needed, "status", "confirmed", "name", "note"]).Any())
            ? throw new InputException(
                $"{sheet.Place(top.Line)}: assumptions have the columns {string.Join(", ", Needed)}, "
                + "and perhaps status, confirmed, name, note")
            : sheet.Rows.Skip(1).Select(row => (sheet.Place(row.Line), Question.At(sheet.Place(row.Line), () => Parse(row, header))));
    }

    private static Assumption Parse(Row row, List<string> header)
    {
        var year = int.TryParse(Text("year"), out var whole) ? whole : throw Unreadable("year");
        return new Assumption(Text("region"), Text("indicator"), year, Text("value") == "" ? null : Value())
        {
            Status = Text("status") is [_, ..] status ? EnumNames.ToStatus(status) : MeasurementStatus.Final,
            Confirmed = Text("confirmed") is [_, ..] word && Truth(word),
        };

        string Text(string column) => row.Text(header.IndexOf(column));

        static bool Truth(string word) => bool.TryParse(word, out var truth)
            ? truth
            : throw new InputException($"confirmed must be true or false, not {UserText.Quote(word)}");

        InputException Unreadable(string column) => new($"{column} {UserText.Quote(Text(column))} is not a number");

        // Of 1.250 read both ways, only the smaller can be a fertility.
        double Value() => Numeral.Of(row, header.IndexOf("value")) switch
        {
            { IsNumber: false } => throw Unreadable("value"),
            { IsAmbiguous: true } both => Text("indicator") is Assumed.TotalFertility or Assumed.LifeExpectancy
                ? Math.MinMagnitude(both.WithPoint, both.WithComma)
                : throw new InputException($"value {UserText.Quote(Text("value"))} can be read in two ways: write it in digits alone"),
            var one => double.IsNaN(one.WithPoint) ? one.WithComma : one.WithPoint,
        };
    }
}
