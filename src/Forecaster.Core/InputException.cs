namespace Forecaster.Core;

/// <summary>A fault in what a user gave. Its message names the cause, and is shown to them as it is.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    internal InputException(IInputFault fault, Exception? cause = null)
        : this(fault.Message, cause) => Fault = fault;

    /// <summary>The fault as a value, where some caller acts on it. Code reads this, and never the message.</summary>
    internal IInputFault? Fault { get; }
}

/// <summary>What is wrong with an input, as data from which its message is worded.</summary>
internal interface IInputFault
{
    string Message { get; }
}
