using Forecaster.Core.Counts;

namespace Forecaster.Core.Reconciling;

/// <summary>Distributes what the children lack of their parent's value, or have over it, by each one's covariance with their sum.</summary>
internal static class TopDownPass
{
    /// <param name="parent">It has had this pass from its own parent, so its values are final.</param>
    public static void Distribute(SeriesNode parent, IReadOnlyList<SeriesNode> parts)
    {
        for (var year = parent.FirstYear; year <= parent.LastSharedYear && parts is not []; year++)
        {
            Distribute(parent, parts, year);
        }

        foreach (var part in parts)
        {
            part.AssumedAbove = parent.Assumptions is [] ? parent.AssumedAbove : parent.Assumptions;
        }
    }

    private static void Distribute(SeriesNode parent, IReadOnlyList<SeriesNode> parts, int year)
    {
        // What is assumed stays, and only the rest is shared.
        var covariances = SiblingErrors.CovariancesWithSum([.. parts.Select(part => part[year].Deviation)]);
        var free = parts.Zip(covariances, (part, covariance) => (Part: part, Weight: covariance))
            .Where(one => !one.Part[year].Fixed.IsWhole).ToList();
        var shares = Apportionment.ToTotal(
            free.ConvertAll(one => one.Part[year].Value - one.Part[year].Fixed.Value),
            free.ConvertAll(one => one.Weight),
            parent[year].Value - parts.Sum(part => part[year].Fixed.Value));
        foreach (var ((part, _), share) in free.Zip(shares))
        {
            // A child that goes on past the last shared year keeps the shift that it had there.
            var shift = part[year].Fixed.Value + share - part[year].Value;
            for (var later = year; later <= (year == parent.LastSharedYear ? part.LastYear : year); later++)
            {
                part[later].Value = part[later].Fixed.Constrain(part[later].Value + shift);
            }
        }
    }
}
