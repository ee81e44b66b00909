using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Submissions;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Ingestion;

/// <summary>A submission that has been read and validated, and has yet to meet the store.</summary>
internal sealed record IncomingSubmission
{
    /// <summary>The same for every submission with one source and id, and otherwise new.</summary>
    public required Guid Key { get; init; }

    public string? Id { get; init; }

    public string? Source { get; init; }

    public string? FileName { get; init; }

    /// <inheritdoc cref="Submission.PartOf"/>
    public string? PartOf { get; init; }

    /// <summary>False for a file that is sent at every start, and so not on purpose.</summary>
    public bool MayFollowUndoing { get; init; } = true;

    /// <summary>Null for the queue, which does not say.</summary>
    public Office? Sender { get; init; }

    /// <summary>A region as its sender last read it. The submission is refused if that region has changed since.</summary>
    public (string Key, int Version)? Precondition { get; init; }

    /// <summary>What its receipt calls it.</summary>
    public string Name => Id ?? PartOf ?? Key.ToString();

    /// <summary>Of the content, where there is an id. Spacing, the order of fields and an envelope are no part of it.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>Null where the whole is refused.</summary>
    public CheckedSubmission? Checked { get; init; }

    public Refusal? Refusal { get; init; }

    /// <summary>Kept if anything is refused. Null for a file, which its owner still has.</summary>
    public byte[]? Body { get; init; }

    /// <summary>Ranks revisions that have no time of their own. Null stands for the moment of the commit.</summary>
    public DateTime? ArrivedAt { get; init; }

    /// <summary>The kept message that an operator is sending again.</summary>
    public long? Resends { get; init; }

    /// <summary>How much work it is, in entries.</summary>
    public int Size => 1 + (Checked?.Regions.Sum(region => region.Counts.Count + 1) ?? 0) + ((Body?.Length ?? 0) / 1024);

    public static IncomingSubmission From(byte[] body, DateTimeOffset now) => From(SubmissionParser.Parse(body), now) with { Body = body };

    public static IncomingSubmission From(Submission submission, DateTimeOffset now) => From(new ParsedSubmission(submission), now);

    public IncomingSubmission Refused(RefusalKind kind, string reason) => this with { Checked = null, Refusal = new Refusal(kind, reason) };

    public SubmissionRow ToRow(SubmissionProcessed receipt, DateTime arrivedAt) => new()
    {
        SubmissionKey = Key.ToString(),
        Source = Source,
        SubmissionId = Id,
        Fingerprint = Fingerprint,
        ReceivedAt = arrivedAt,
        Added = receipt.Added,
        Revised = receipt.Revised,
        Unchanged = receipt.Unchanged,
        Rejected = receipt.Rejected.Count,
        StoreFormat = 2,
        ReportedAt = Checked?.ReportedAt,
        FileName = FileName,
        PartOf = PartOf,
        SentBy = Sender?.Name,
        Scope = Sender?.Scope,
    };

    private static IncomingSubmission From(ParsedSubmission parsed, DateTimeOffset now)
    {
        var submission = parsed.Submission;
        var header = new IncomingSubmission
        {
            Key = submission.Id is null ? Guid.CreateVersion7(now) : Service.Fingerprint.AsGuid(new[] { submission.Source, submission.Id }),
            Id = Storable(submission.Id),
            Source = Storable(submission.Source),
            FileName = Storable(submission.FileName),
            PartOf = string.IsNullOrWhiteSpace(submission.PartOf) ? null : Storable(submission.PartOf),
        };
        try
        {
            var valid = parsed.Error is null
                ? SubmissionChecker.Check(submission, now.Year + 1, parsed.Unreadable)
                : throw new InputException(parsed.Error);
            return header with
            {
                Checked = valid with { Notes = [.. parsed.Notes, .. valid.Notes] },
                Fingerprint = submission.Id is null ? null : FingerprintOf(parsed),
            };
        }
        catch (InputException exception)
        {
            var isTooLarge = parsed.IsTooLarge || HasTooManyEntries(submission);
            return header.Refused(isTooLarge ? RefusalKind.TooLarge : RefusalKind.Invalid, exception.Message);
        }
    }

    // A submission that was built in code has met no parser, which would have found this.
    private static bool HasTooManyEntries(Submission submission) =>
        new[] { submission.Measurements.Count, submission.Regions.Count, submission.Models.Count, submission.Assumptions?.Count ?? 0 }
            .Any(count => count > Limits.SubmissionEntries);

    private static string FingerprintOf(ParsedSubmission parsed)
    {
        var sent = parsed.Submission;
        var inUtc = sent with { ReportedAt = sent.ReportedAt?.ToUniversalTime(), FileName = null, PartOf = null };
        object[] content = [inUtc, parsed.Unreadable.Select(rejection => rejection.Index)];
        return inUtc.Measurements.Count + inUtc.Regions.Count + inUtc.Models.Count > 1000
            ? Service.Fingerprint.OfLarge(content)
            : Service.Fingerprint.Of(content);
    }

    private static string? Storable(string? text) => text is not null && UserText.Fault("", text) is null ? text : null;
}

/// <param name="Refusal">Set where the receipt has an error.</param>
internal sealed record IngestionResult(SubmissionProcessed Receipt, RefusalKind? Refusal = null)
{
    /// <summary>The submission was seen before. It changed nothing, and the receipt is the earlier one.</summary>
    public bool IsRepeat { get; init; }
}
