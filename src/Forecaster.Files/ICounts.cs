using Forecaster.Contracts;

namespace Forecaster.Files;

/// <summary>A file whose format and layout are known.</summary>
internal interface ICounts
{
    /// <summary>Reads it from the start.</summary>
    IEnumerable<Submission> Submissions(Tally tally);
}
