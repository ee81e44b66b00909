namespace Forecaster.Service.Review;

/// <summary>The settings under <c>Forecaster:Review</c>.</summary>
/// <param name="Hold">Whether suspect counts are kept out of the forecasts. If false, they are used and only flagged.</param>
internal sealed record ReviewOptions(bool Hold = true);
