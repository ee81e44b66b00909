namespace Forecaster.Core.Diagnostics;

/// <summary>Who a finding is worded for.</summary>
internal enum Audience
{
    /// <summary>The reporting systems, the command line, and keys to every region.</summary>
    AllRegions,

    /// <summary>A key to some regions only. It is told no figure that may be of the others.</summary>
    SomeRegions,
}
