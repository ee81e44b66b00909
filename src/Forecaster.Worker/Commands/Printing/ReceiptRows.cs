using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Printing;

internal static class ReceiptRows
{
    private static readonly string[] Columns = ["submissionId", "added", "revised", "unchanged", "rejected", "error", "held"];

    /// <summary>A row for each receipt. Reasons and notes go to standard error, and JSON has the reasons in the row as well.</summary>
    public static void Write(IReadOnlyList<SubmissionProcessed> receipts, Terminal terminal, RowFormat format)
    {
        var rows = receipts.Select(receipt => new object?[]
        {
            receipt.SubmissionId, receipt.Added, receipt.Revised, receipt.Unchanged,
            format == RowFormat.Json ? receipt.Rejected : receipt.Rejected.Count, receipt.Error, receipt.Held,
        });
        new Rows(Columns, rows).Write(terminal.Output, format);
        var flags = new FlagLines();
        receipts.ToList().ForEach(flags.Add);
        flags.Write(terminal.Error);
        var rejections = receipts.SelectMany(receipt => receipt.Rejected).Select(one => $"error: entry {one.Index}: {one.Reason}");
        foreach (var line in receipts.SelectMany(receipt => receipt.Notes).Distinct().Select(note => $"note: {note}").Concat(rejections))
        {
            terminal.Error.WriteLine(UserText.Printable(line));
        }
    }

    public static int ExitCodeOf(IEnumerable<SubmissionProcessed> receipts) =>
        receipts.All(receipt => receipt is { Error: null, Rejected: [] }) ? ExitCode.Done : ExitCode.BadInput;
}
