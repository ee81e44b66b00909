using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Submissions;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Submissions;

/// <summary>Assumptions as a tidy table, or as the JSON of a submission that has only those.</summary>
internal static class AssumptionFile
{
    private static readonly string[] Columns =
        ["region", "indicator", "year", "value", "factor", "sex", "age", "scenario", "status", "confirmed", "name", "note"];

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

        // Any other column would be passed over, though it might say that a value is only a part of the region's.
        var isComplete = header.Contains("region") && header.Contains("year") && header.Intersect(["value", "factor"]).Any()
            && header.Intersect(["indicator", "sex", "age"]).Any();
        return top is not null && (!isComplete || header.Except(Columns).Any())
            ? throw new InputException(
                $"{sheet.Place(top.Line)}: assumptions have the columns region, indicator, year, value or factor, "
                + $"and perhaps {string.Join(", ", Columns[5..])}")
            : sheet.Rows.Skip(1).Select(row => (sheet.Place(row.Line), Question.At(sheet.Place(row.Line), () => Parse(row, header))));
    }

    private static Assumption Parse(Row row, List<string> header)
    {
        var year = int.TryParse(Text("year"), out var whole) ? whole : throw Unreadable("year");

        // A table by sex or age that names no indicator is of people.
        var indicator = header.Contains("indicator") ? Text("indicator") : Indicators.Population;
        var isSmall = indicator is Assumed.TotalFertility or Assumed.LifeExpectancy
            or Interventions.Recovery or Interventions.Infection or Interventions.Cure;
        return new Assumption(Text("region"), indicator, year, Number("value", isSmall))
        {
            Scenario = Text("scenario") is [_, ..] scenario ? scenario : null,
            Factor = Number("factor", isSmall: true),
            Sex = Text("sex") == "" ? null : SexText.TryParse(Text("sex"), out var sex) ? sex : EnumNames.ToSex(Text("sex")),
            Age = AgeText.TryParse(Text("age"), out var age) ? age : Text("age"),
            Status = Text("status") is [_, ..] status ? EnumNames.ToStatus(status) : MeasurementStatus.Final,
            Confirmed = Text("confirmed") is [_, ..] word && Truth(word),
        };

        string Text(string column) => row.Text(header.IndexOf(column));

        static bool Truth(string word) => bool.TryParse(word, out var truth)
            ? truth
            : throw new InputException($"confirmed must be true or false, not {UserText.Quote(word)}");

        InputException Unreadable(string column) => new($"{column} {UserText.Quote(Text(column))} is not a number");

        // Of 1.250 read both ways, only the smaller can be a fertility, a share or a factor.
        double? Number(string column, bool isSmall) => Text(column) == "" ? null : Numeral.Of(row, header.IndexOf(column)) switch
        {
            { IsNumber: false } => throw Unreadable(column),
            { IsAmbiguous: true } both => isSmall
                ? Math.MinMagnitude(both.WithPoint, both.WithComma)
                : throw new InputException($"{column} {UserText.Quote(Text(column))} can be read in two ways: write it in digits alone"),
            var one => double.IsNaN(one.WithPoint) ? one.WithComma : one.WithPoint,
        };
    }
}
