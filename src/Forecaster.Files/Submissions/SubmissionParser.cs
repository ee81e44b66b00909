using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Submissions;

namespace Forecaster.Files.Submissions;

/// <summary>
/// Reads a submission from plain JSON or from a MassTransit envelope. A serializer would fail the whole body for one bad entry,
/// and would turn a misspelt or missing field into a zero.
/// </summary>
internal static partial class SubmissionParser
{
    private const string SubmissionUrn = $"urn:message:{nameof(Forecaster)}.{nameof(Contracts)}:{nameof(Submission)}";

    // More than three full lists have, with every field given, within the limit on bytes.
    private const int MostTokens = 50 * Limits.SubmissionEntries;

    private static readonly string[] SubmissionFields =
        ["id", "source", "reportedAt", "measurements", "regions", "models", "assumptions", "fileName", "partOf"];

    private static readonly string[] EnvelopeFields = ["messageType", "message"];
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd",
    ];

    /// <summary>Never throws for a bad body: the result says what was wrong with it.</summary>
    public static ParsedSubmission Parse(ReadOnlyMemory<byte> body)
    {
        body = body.Span.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body;
        try
        {
            using var document = Open(body);
            return Parse(new JsonFields(Unwrap(document.RootElement), "a submission", SubmissionFields));
        }
        catch (InputException exception)
        {
            return new ParsedSubmission(SubmissionHeader.Salvage(body.Span))
            {
                Error = exception.Message,
                IsTooLarge = exception.Fault is SubmissionTooLarge,
            };
        }
    }

    /// <summary>Reads an ISO 8601 date or time. One without an offset is in UTC.</summary>
    /// <exception cref="InputException">The text is not one.</exception>
    public static DateTimeOffset ParseTime(string field, string text) => DateTimeOffset.TryParseExact(
        PastTicks().Replace(text.Trim(), ""), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        ? time
        : throw new InputException($"{field} {UserText.Quote(text)} must be a date or time such as 2018-08-16 or 2018-08-16T09:30:00Z");

    // Java and Go write nanoseconds, which are two digits more than .NET reads.
    [GeneratedRegex(@"(?<=\.[0-9]{7})[0-9]+")]
    private static partial Regex PastTicks();

    private static JsonDocument Open(ReadOnlyMemory<byte> body)
    {
        if (body.Length > Limits.SubmissionBytes)
        {
            throw new InputException(SubmissionTooLarge.InBytes);
        }

        if (body.Span.Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new InputException("the body is empty");
        }

        try
        {
            RefuseTooManyValues(body.Span);
            return JsonDocument.Parse(body);
        }
        catch (JsonException exception)
        {
            throw new InputException(
                $"the body is not valid JSON at line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1}", exception);
        }
    }

    // A document takes 12 bytes for each token, so 16 MB of `1,` would take a hundred megabytes before its length was known.
    private static void RefuseTooManyValues(ReadOnlySpan<byte> body)
    {
        var reader = new Utf8JsonReader(body);
        for (var tokens = 0; body.Length > MostTokens && reader.Read(); tokens++)
        {
            if (tokens > MostTokens)
            {
                throw new InputException(SubmissionTooLarge.InEntries);
            }
        }
    }

    private static JsonElement Unwrap(JsonElement root)
    {
        var envelope = new JsonFields(root, "a submission", EnvelopeFields);
        if (envelope["message"].ValueKind != JsonValueKind.Object || envelope.Array("messageType") is not { } types)
        {
            return root;
        }

        var names = types.EnumerateArray().Where(type => type.ValueKind == JsonValueKind.String);
        return names.Any(type => JsonFields.Decode(type.GetString) == SubmissionUrn)
            ? envelope["message"]
            : throw new InputException(
                $"the envelope's messageType is {UserText.Quote(JsonFields.Decode(types.GetRawText))}, not {SubmissionUrn}");
    }

    private static ParsedSubmission Parse(JsonFields fields)
    {
        var unreadable = new List<Rejection>();
        var submission = new Submission
        {
            Id = fields.Text("id"),
            Source = fields.Text("source"),
            ReportedAt = fields.Text("reportedAt") is { } time ? ParseTime("reportedAt", time) : null,
            FileName = Label("fileName"),
            PartOf = Label("partOf"),
            Measurements = List("measurements", SubmissionList.Measurements, EntryParser.Measurement, new Measurement("", "", 0, null)),
            Regions = List("regions", SubmissionList.Regions, EntryParser.Region, new RegionDescription("")),
            Models = List("models", SubmissionList.Models, EntryParser.Model, new ModelAssignment("", null, "")),
            Assumptions = fields["assumptions"].ValueKind == JsonValueKind.Array
                && List("assumptions", null, EntryParser.Assumption, new Assumption("", "", 0, null)) is [_, ..] some ? some : null,
        };
        var unknown = fields.Unknown;
        if (unknown is not null && submission is { Measurements: [], Regions: [], Models: [], Assumptions: null })
        {
            throw new InputException(unknown);
        }

        return new ParsedSubmission(submission)
        {
            Unreadable = unreadable,
            Notes = unknown is not null ? [$"ignored: {unknown}"]
                : fields["assumptions"].ValueKind is JsonValueKind.Undefined or JsonValueKind.Null or JsonValueKind.Array ? []
                : ["ignored: assumptions is not a list"],
        };

        // Senders were free to use these names for anything before they had a meaning.
        string? Label(string name) => fields[name].ValueKind == JsonValueKind.String ? fields.Text(name) : null;

        List<T> List<T>(string name, SubmissionList? list, Func<JsonElement, T> parse, T placeholder)
        {
            if (fields.Array(name) is not { } array)
            {
                return [];
            }

            var length = array.GetArrayLength();
            var entries = length <= Limits.SubmissionEntries
                ? new List<T>(length)
                : throw new InputException(SubmissionTooLarge.InEntries);
            foreach (var element in array.EnumerateArray())
            {
                try
                {
                    entries.Add(parse(element));
                }
                catch (InputException exception)
                {
                    unreadable.Add(list is { } named
                        ? new Rejection(entries.Count, exception.Message, named)
                        : AssumptionRules.Rejection(entries.Count, exception.Message));
                    entries.Add(placeholder);
                }
            }

            return entries;
        }
    }
}
