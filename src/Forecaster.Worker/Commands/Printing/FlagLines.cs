using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Printing;

/// <summary>The warnings that a command prints for flagged and held counts. Of many, only the first few are spelt out.</summary>
internal sealed class FlagLines
{
    private const int MostShown = 10;

    private readonly List<MeasurementFlagged> shown = [];
    private readonly List<HeldCount> holds = [];
    private long others;
    private long held;

    public void Add(SubmissionProcessed receipt)
    {
        // A held count has its own line, so its flag is worth one only for the hint.
        var flagged = receipt.Flagged.Where(flag => !flag.Held || flag.Hint is not null || receipt.Held <= MostShown).ToList();

        // A likely slip matters more than a mere surprise.
        var first = shown.Concat(flagged).OrderBy(flag => flag.Hint is null).Take(MostShown).ToList();
        others += shown.Count + flagged.Count - first.Count;
        shown.Clear();
        shown.AddRange(first);
        holds.AddRange(holds.Count < MostShown ? receipt.Holds : []);
        held += receipt.Held;
    }

    public void Write(TextWriter error)
    {
        foreach (var flag in shown)
        {
            var cell = string.Join(' ', new[] { flag.Indicator, flag.Sex?.ToWord(), flag.Age }.OfType<string>());
            error.WriteLine(
                $"flagged: {cell} of {UserText.Quote(flag.Region)} in {flag.Year} is {Rows.Text(flag.Value)}, "
                + $"where {flag.Lower95} to {flag.Upper95} was expected{(flag.Hint is null ? "" : $"; {flag.Hint}")}");
        }

        if (others > 0)
        {
            error.WriteLine($"flagged: {others} more, which the service lists at /v1/flags");
        }

        HoldLines.Write(holds, held, "Correct them, or see `forecaster confirm` and `forecaster undo`.", error);
    }
}
