using Forecaster.Contracts;
using Forecaster.Core;

namespace Forecaster.Worker.Commands;

internal static class SubmissionStream
{
    /// <summary>
    /// Reads all the submissions once, so that a fault late in a file is found before anything is stored or sent.
    /// A few are kept from that reading; more than that are read again, so that memory does not grow with the files.
    /// </summary>
    /// <exception cref="InputException">A file is refused.</exception>
    public static IEnumerable<Submission> ReadThrough(this IEnumerable<Submission> submissions)
    {
        List<Submission>? kept = [];
        var entries = 0L;
        foreach (var submission in submissions)
        {
            entries += submission.Measurements.Count + submission.Models.Count + submission.Regions.Count;
            kept = entries > 4 * Limits.SubmissionEntries ? null : kept;
            kept?.Add(submission);
        }

        return kept ?? submissions.Ahead();
    }

    /// <summary>Makes each item on another thread while the caller works on the one before.</summary>
    public static IEnumerable<T> Ahead<T>(this IEnumerable<T> source)
    {
        using var items = source.GetEnumerator();
        var next = Task.Run(items.MoveNext);
        try
        {
            while (next.GetAwaiter().GetResult())
            {
                var current = items.Current;
                next = Task.Run(items.MoveNext);
                yield return current;
            }
        }
        finally
        {
            // A caller that leaves early must not close the source under that thread.
            Task.WaitAny(next);
        }
    }
}
