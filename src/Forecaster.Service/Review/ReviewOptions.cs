namespace Forecaster.Service.Review;

/// <param name="Hold">False to use every count at once.</param>
internal sealed record ReviewOptions(bool Hold = true);
