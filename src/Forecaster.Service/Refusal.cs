namespace Forecaster.Service;

internal sealed record Refusal(RefusalKind Kind, string Reason);

internal enum RefusalKind
{
    Invalid,
    TooLarge,
    Conflict,

    /// <summary>It names a submission or a region that the store does not have.</summary>
    Unknown,

    /// <summary>It would touch another office's regions.</summary>
    Forbidden,

    /// <summary>The database refuses a value in it.</summary>
    Fault,
}

/// <summary>A confirmation or an undoing that cannot be done. Nothing was changed.</summary>
internal sealed class RefusalException(RefusalKind kind, string reason) : Exception(reason)
{
    public RefusalKind Kind { get; } = kind;
}
