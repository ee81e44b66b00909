namespace Forecaster.Core.Counts;

/// <summary>The past of several regions taken as one.</summary>
internal static class SummedHistory
{
    /// <summary>The sum in each year that they all counted, since a region that is missing would read as a fall. Earliest first.</summary>
    /// <param name="histories">Each region's yearly totals of one indicator. A region that has none is passed over.</param>
    public static List<Count> Of(IEnumerable<IReadOnlyList<Count>> histories)
    {
        var counted = histories.Where(history => history.Count > 0).ToList();
        return
        [
            .. from count in counted.SelectMany(history => history)
               group count by count.Year into year
               where year.Count() == counted.Count
               orderby year.Key
               select new Count(year.First().Indicator, year.Key, year.Sum(one => one.Value)) { Status = year.Max(one => one.Status) },
        ];
    }
}
