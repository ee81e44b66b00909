using System.Diagnostics;
using System.Globalization;

namespace Forecaster.Benchmarks;

/// <summary>A whole process, measured from its start to its exit.</summary>
internal sealed record Command(double Seconds, double PeakMegabytes)
{
    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "forecaster.dll");

    /// <summary>Runs the program, with its standard output going to a file.</summary>
    public static Task<Command> MeasureAsync(string output, params string[] arguments) =>
        OfAsync("dotnet", output, [Program, .. arguments]);

    /// <summary>The same for any program.</summary>
    public static async Task<Command> OfAsync(string program, string output, string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(ChildProcess.Describe(program, arguments))!;
        await using var file = File.Create(output);
        var errors = process.StandardError.ReadToEndAsync();
        var ended = Task.WhenAll(process.StandardOutput.BaseStream.CopyToAsync(file), process.WaitForExitAsync());
        var peak = 0L;
        do
        {
            peak = Math.Max(peak, PeakSoFar(process));
        }
        while (await Task.WhenAny(ended, Task.Delay(100)) != ended);

        var seconds = watch.Elapsed.TotalSeconds;
        Assert.True(process.ExitCode == 0, await errors);
        return new Command(seconds, peak / 1e6);
    }

    /// <summary>Runs a script from <c>Peers</c>, which prints the seconds that it measured.</summary>
    public static async Task<double> PeerSecondsAsync(string script, params string[] arguments)
    {
        var python = Environment.GetEnvironmentVariable("FORECASTER_BENCHMARK_PYTHON") ?? "python3";
        using var peer = new ChildProcess(python, [Path.Combine(AppContext.BaseDirectory, "Peers", script), .. arguments]);
        Assert.True(await peer.ExitAsync() == 0, peer.Output);
        return double.Parse(peer.Output, CultureInfo.InvariantCulture);
    }

    // The system forgets the figure when the process ends.
    private static long PeakSoFar(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
