namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>A year's births and deaths as the office has registered them. Either may be unknown.</summary>
internal readonly record struct RegisteredEvents(double? Births, double? Deaths);
