namespace Forecaster.Core;

internal static class Limits
{
    public const int SubmissionEntries = 50_000;
    public const int SubmissionBytes = 16 * 1024 * 1024;
    public const long FileBytes = 1024L * 1024 * 1024;
    public const int TextLength = 200;
    public const int IndicatorLength = 64;
    public const int FirstYear = 1500;
    public const double Value = 1e12;
    public const int Horizon = 100;
    public const int DefaultHorizon = 5;
    public const int Age = 150;

    /// <summary>The share of a parent's count by which its children's may miss it, since offices round. It is a judgement.</summary>
    public const double RoundingOfTotals = 0.001;

    public const string TooManyEntries = "the submission is past the limit of 50,000 measurements, regions or models: split it";
    public const string TooManyBytes = "the submission is past the limit of 16 MB: split it";
}
