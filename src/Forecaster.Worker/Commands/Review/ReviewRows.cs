using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;

namespace Forecaster.Worker.Commands.Review;

internal static class ReviewRows
{
    public static Rows Of(IEnumerable<HeldCount> holds) => new(
        ["region", "indicator", "year", "sex", "age", "value", "kept", "reason", "isAssumption"],
        holds.Select(one => new object?[]
        {
            one.Region, one.Indicator, one.Year, one.Sex?.ToWord(), one.Age, one.Value, one.Kept, one.Reason, one.IsAssumption,
        }));

    public static Rows Of(IEnumerable<Concern> concerns) => new(
        ["kind", "region", "name", "indicator", "year", "value", "children", "reason", "submissionId"],
        concerns.Select(one => new object?[]
        {
            one.Kind, one.Region, one.Name, one.Indicator, one.Year, one.Value, one.Children, one.Reason, one.SubmissionId,
        }));

    public static Rows Of(IEnumerable<Confirmation> confirmations) => new(
        ["region", "indicator", "year", "wasHeld", "confirmedAt", "confirmedBy", "undoneAt", "undoneBy"],
        confirmations.Select(one => new object?[]
        {
            one.Region, one.Indicator, one.Year, one.WasHeld, one.ConfirmedAt, one.ConfirmedBy, one.UndoneAt, one.UndoneBy,
        }));

    public static Rows Of(IEnumerable<ListedSubmission> submissions) => new(
        [
            "submissionId", "receivedAt", "source", "fileName", "key", "added", "revised", "unchanged", "held", "rejected",
            "undoneAt", "undoneBy",
        ],
        submissions.Select(one => new object?[]
        {
            one.SubmissionId, one.ReceivedAt, one.Source, one.FileName, one.Key, one.Added, one.Revised, one.Unchanged, one.Held,
            one.Rejected, one.UndoneAt, one.UndoneBy,
        }));
}
