using Forecaster.Core;

namespace Forecaster.Files.Options;

/// <summary>Shows on a terminal how far a large file has been read, and leaves no trace at its end.</summary>
internal sealed class ProgressBar(TextWriter error, string name)
{
    private const long SmallestFile = 8 * 1024 * 1024;
    private const int Width = 25;

    private readonly string label = $"reading {UserText.Printable(name[..Math.Min(name.Length, 30)])}";
    private long shown = -1;

    public void Show(long read, long length)
    {
        var percent = length < SmallestFile ? shown : Math.Min(100, 100 * read / length);
        if (percent != shown)
        {
            shown = percent;
            var filled = (int)(percent * Width / 100);
            var bar = $"{label} {new string('█', filled)}{new string('░', Width - filled)} {percent,3}%";

            // The cursor goes back to the start, so that a message or a row of results overwrites the bar.
            error.Write($"{(percent < 100 ? bar : new string(' ', bar.Length))}\r");
        }
    }
}
