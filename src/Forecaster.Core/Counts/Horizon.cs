namespace Forecaster.Core.Counts;

/// <summary>How far to forecast: a number of years past each series' origin, or up to one year whatever the origins.</summary>
/// <param name="Until">If it is set, it stands in for <paramref name="Years"/> and for a series' own horizon.</param>
internal readonly record struct Horizon(int Years, int? Until = null)
{
    public static implicit operator Horizon(int years) => new(years);

    /// <param name="option">What the user calls it.</param>
    /// <exception cref="InputException">It is no year that any forecast could reach.</exception>
    public static int? CheckedUntil(string option, int? year) => year is null or (> Limits.FirstYear and <= 9999)
        ? year
        : throw new InputException($"{option} must be a year, such as 2040, not {year}");

    /// <param name="own">The series' own horizon, if it has one.</param>
    /// <exception cref="InputException">The last year is not one that a forecast from this origin can reach.</exception>
    public int LastYear(int origin, int? own = null) => Until switch
    {
        null => origin + (own ?? Years),
        { } last when last <= origin =>
            throw new InputException($"it is counted to {origin}, so there is nothing to forecast until {last}"),
        { } last when last - origin > Limits.Horizon =>
            throw new InputException($"{last} is past the limit of {Limits.Horizon} years from its last count, in {origin}"),
        { } last => last,
    };
}
