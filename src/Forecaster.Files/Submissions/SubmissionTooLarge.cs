using Forecaster.Core;

namespace Forecaster.Files.Submissions;

/// <summary>A submission is past a limit of size. Unlike any other fault, this one is mended by splitting it.</summary>
internal sealed record SubmissionTooLarge(string Message) : IInputFault
{
    public static SubmissionTooLarge InBytes { get; } = new(Limits.TooManyBytes);

    public static SubmissionTooLarge InEntries { get; } = new(Limits.TooManyEntries);
}
