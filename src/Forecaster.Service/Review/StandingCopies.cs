using Forecaster.Core;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Review;

/// <summary>Finds the counts that outlast an undoing because other submissions brought the same values.</summary>
internal sealed class StandingCopies
{
    private const int MostNamed = 20;

    private readonly Dictionary<Guid, int> bySubmission = [];
    private int undone;

    public void Add(RebuiltRegion region)
    {
        foreach (var count in region.Undone.SelectMany(entries => entries.Counts))
        {
            undone++;
            if (region.Fresh.Counts.Standing(count) is { } now && now.Count == count)
            {
                bySubmission[now.Report.SubmissionKey] = bySubmission.GetValueOrDefault(now.Report.SubmissionKey) + 1;
            }
        }
    }

    /// <param name="office">A key for some regions is told only of what was sent with such a key.</param>
    public async Task<ListedSubmission> DescribeAsync(Session session, ListedSubmission listed, Office office)
    {
        if (bySubmission.Count == 0)
        {
            return listed;
        }

        var rows =
            await session.FindSubmissionsAsync(bySubmission.OrderByDescending(one => one.Value).Take(MostNamed).Select(one => one.Key));
        var ids = rows.Where(row => office.Scope is null || row.Scope == office.Scope)
            .OrderByDescending(row => bySubmission[Guid.Parse(row.SubmissionKey)]).ThenBy(row => row.ReceivedAt)
            .Select(row => ListedSubmission.Of([row]).SubmissionId).Distinct().ToList();
        var (standing, others) = (bySubmission.Values.Sum(),
            ids is [] ? "another office's submission" : UserText.FirstFew(ids.ConvertAll(id => UserText.Quote(id))));
        return listed with
        {
            Copies = ids,
            Note = standing == undone
                ? $"no count has changed, because a copy still stands: {others}. Undo that too, if the counts are wrong"
                : $"{standing} of its {undone} counts still stand, because the same values came with {others}",
        };
    }
}
