namespace Forecaster.Core;

/// <summary>A fault in what a user gave. Its message names the cause, and is shown to them as it is.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
