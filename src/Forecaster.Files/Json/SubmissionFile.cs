using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Submissions;
using Forecaster.Files.Submissions;

namespace Forecaster.Files.Json;

/// <summary>A submission saved as a file. One too large for a message is split, and the ids end in <c>#1</c>, <c>#2</c>, ….</summary>
internal sealed class SubmissionFile(string fileName, JsonElement root, ReadOptions options) : ICounts
{
    // Written out again, a character may be escaped to six bytes.
    private const int PartBytes = Limits.SubmissionBytes / 8;

    private static readonly string[] Lists = ["measurements", "regions", "models", "assumptions"];

    public IEnumerable<Submission> Submissions(Tally tally)
    {
        (tally.Format, tally.Layout) = ("JSON", "a submission");
        var whole = SubmissionParser.Parse(JsonMarshal.GetRawUtf8Value(root).ToArray());
        var isSplit = whole.IsTooLarge
            || (whole.Error is null
                && JsonSerializer.SerializeToUtf8Bytes(whole.Submission, MessageJson.Options).Length > Limits.SubmissionBytes);
        var seen = new Dictionary<(string, string, int, Sex?, AgeGroup?), (Count Count, int Index)>();
        var any = false;
        foreach (var (number, (parsed, offset)) in (isSplit ? Parts() : [(whole, 0)]).Index())
        {
            var submission = Valid(parsed, offset, tally, seen);
            if (submission is not { Measurements: [], Regions: [], Models: [], Assumptions: null })
            {
                any = true;
                yield return submission with
                {
                    Id = isSplit && submission.Id is { } id ? $"{id}#{number + 1}" : submission.Id,
                    Source = submission.Source ?? options.Source,
                    ReportedAt = submission.ReportedAt ?? options.ReportedAt,
                };
            }
        }

        tally.Regions = any
            ? seen.Keys.DistinctBy(key => key.Item1).Count()
            : throw Refusal(whole.Error ?? "none of the entries can be read");
    }

    private Submission Valid(
        ParsedSubmission parsed, int offset, Tally tally, Dictionary<(string, string, int, Sex?, AgeGroup?), (Count Count, int Index)> seen)
    {
        var submission = parsed.Error is null ? parsed.Submission : throw Refusal(parsed.Error);
        parsed.Notes.ToList().ForEach(note => tally.PassOver("fields", () => note));
        var unreadable = parsed.Unreadable.Where(one => one.List == SubmissionList.Measurements).Select(one => one.Index).ToHashSet();
        foreach (var (index, m) in submission.Measurements.Index())
        {
            if (!unreadable.Contains(index) && MeasurementRules.Fault(m, options.LastYear) is null)
            {
                var count = MeasurementRules.ToCount(m);
                var key = (RegionKey.Of(m.Region), m.Indicator, m.Year, m.Sex, count.Age);
                if (!seen.TryAdd(key, (count, offset + index)) && seen[key].Count != count)
                {
                    throw Refusal(
                        $"{UserText.Quote(m.Region)}, {m.Indicator}, {m.Year} has more than one value: "
                        + $"measurements[{seen[key].Index}] and measurements[{offset + index}]");
                }
            }
        }

        var rejected = Question.At(fileName, () => SubmissionChecker.Check(submission, options.LastYear, parsed.Unreadable).Rejected);
        foreach (var rejection in rejected)
        {
            var fault = $"{ListOf(rejection)}[{offset + rejection.Index}]: {rejection.Reason}";
            tally.Skip(options.SkipUnreadable
                ? fault
                : throw new InputException(new UnreadableEntry($"{fileName}: {fault}")));
        }

        var places = rejected.Select(one => (ListOf(one), one.Index)).ToHashSet();
        List<T> Kept<T>(IReadOnlyList<T> entries, string list) => [.. entries.Where((_, index) => !places.Contains((list, index)))];
        var measurements = Kept(submission.Measurements, "measurements");
        measurements.ForEach(one => tally.Add(one.Region, one.Indicator, one.Year));
        return submission with
        {
            Measurements = measurements,
            Regions = Kept(submission.Regions, "regions"),
            Models = Kept(submission.Models, "models"),
            Assumptions = Kept(submission.Assumptions ?? [], "assumptions") is [_, ..] some ? some : null,
        };

        static string ListOf(Rejection rejection) => rejection.IsAssumption is true ? Lists[^1] : Lists[(int)rejection.List];
    }

    // Each part has the submission's other fields, and a stretch of one list.
    private IEnumerable<(ParsedSubmission Parsed, int Offset)> Parts()
    {
        var properties = root.EnumerateObject().ToLookup(property =>
            Lists.Contains(property.Name, StringComparer.OrdinalIgnoreCase) && property.Value.ValueKind == JsonValueKind.Array);
        foreach (var list in properties[true])
        {
            var (entries, bytes, offset, left) = (new List<string>(), 0, 0, list.Value.GetArrayLength());
            foreach (var entry in list.Value.EnumerateArray())
            {
                entries.Add(entry.GetRawText());
                bytes += JsonMarshal.GetRawUtf8Value(entry).Length;
                if (--left == 0 || entries.Count == Limits.SubmissionEntries || bytes >= PartBytes)
                {
                    yield return (SubmissionParser.Parse(Body(properties[false], list.Name, entries)), offset);
                    (offset, bytes) = (offset + entries.Count, 0);
                    entries.Clear();
                }
            }
        }
    }

    // Fields and entries are copied as they are written.
    private static byte[] Body(IEnumerable<JsonProperty> fields, string list, List<string> entries) => Encoding.UTF8.GetBytes(
        $"{{{string.Concat(fields.Select(field => $"{field},"))}\"{list}\":[{string.Join(',', entries)}]}}");

    private InputException Refusal(string cause) => new($"{fileName}: {cause}");
}
