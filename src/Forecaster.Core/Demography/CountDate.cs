namespace Forecaster.Core.Demography;

/// <summary>
/// The day for which an office counts its people. It says which year's births and deaths lead from one count to the next.
/// </summary>
internal enum CountDate
{
    /// <summary>A year's events lead up to its count: 31 December, or any date if the events are of the twelve months before it.</summary>
    YearEnd,

    /// <summary>A year's events follow its count: 1 January.</summary>
    YearStart,

    /// <summary>Half of a calendar year's events lead up to its count, and half follow it.</summary>
    MidYear,
}
