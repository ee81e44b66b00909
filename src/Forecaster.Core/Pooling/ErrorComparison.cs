namespace Forecaster.Core.Pooling;

/// <summary>The absolute errors, one year ahead and on the log scale, of the common trend and of the series' own forecasts.</summary>
internal readonly record struct ErrorComparison(double Tests, double CommonError, double OwnError)
{
    /// <summary>The part of past errors that is kept from one year to the next.</summary>
    public const double Memory = 0.85;

    /// <summary>Keeps a ratio of errors defined where none has been made.</summary>
    public const double LeastError = 1e-9;

    /// <summary>Under 1 where the common trend has done better.</summary>
    public double Ratio => (CommonError + LeastError) / (OwnError + LeastError);

    public ErrorComparison After(int years) => default(ErrorComparison).Plus(this, Math.Pow(Memory, years));

    public ErrorComparison Plus(ErrorComparison other, double weight = 1) =>
        new(Tests + (weight * other.Tests), CommonError + (weight * other.CommonError), OwnError + (weight * other.OwnError));
}
