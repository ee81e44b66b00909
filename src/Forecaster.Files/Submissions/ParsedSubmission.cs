using Forecaster.Contracts;

namespace Forecaster.Files.Submissions;

/// <summary>What could be read of a message body.</summary>
/// <param name="Submission">Has a placeholder for each unreadable entry, so that the others keep their indices.</param>
internal sealed record ParsedSubmission(Submission Submission)
{
    public IReadOnlyList<Rejection> Unreadable { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Why the body is refused as a whole. The submission then has at most its id and source.</summary>
    public string? Error { get; init; }

    /// <summary>Whether the <see cref="Error"/> is that the body is past a limit of size.</summary>
    public bool IsTooLarge { get; init; }
}
