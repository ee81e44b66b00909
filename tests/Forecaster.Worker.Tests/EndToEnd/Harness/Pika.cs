namespace Forecaster.Worker.Tests.EndToEnd.Harness;

/// <summary>A client of the broker that shares no code with the service.</summary>
internal static class Pika
{
    // Debian's own, which is the one that sees python3-pika.
    private const string Python = "/usr/bin/python3";

    /// <summary>The interpreter that has it. Skips the test where there is none.</summary>
    public static async Task<string> PythonAsync()
    {
        using var probe = File.Exists(Python) ? new ChildProcess(Python, ["-c", "import pika"]) : null;
        Assert.SkipUnless(probe is not null && await probe.ExitAsync() == 0, "Pika is absent: install python3-pika.");
        return Python;
    }
}
