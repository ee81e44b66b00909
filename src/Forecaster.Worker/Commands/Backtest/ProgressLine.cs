using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Backtest;

/// <summary>Says on standard error how many steps are done, once the work has proved long. A terminal has one line redrawn.</summary>
internal sealed class ProgressLine(Terminal terminal, TimeProvider clock, int steps, string unit = "regions") : IDisposable
{
    private readonly TimeSpan pause = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.25 : 2);
    private long lastShown = clock.GetTimestamp();
    private int done;
    private int drawnLength;

    public void Advance()
    {
        done++;
        if (clock.GetElapsedTime(lastShown) < pause)
        {
            return;
        }

        lastShown = clock.GetTimestamp();
        var text = $"backtest: {done} of {steps} {unit} ({100L * done / steps}%)";
        if (terminal.IsInteractive)
        {
            terminal.Error.Write($"\r{text}");
            drawnLength = text.Length;
        }
        else
        {
            terminal.Error.WriteLine(text);
        }
    }

    public void Dispose()
    {
        if (drawnLength > 0)
        {
            terminal.Error.Write($"\r{new string(' ', drawnLength)}\r");
        }
    }
}
