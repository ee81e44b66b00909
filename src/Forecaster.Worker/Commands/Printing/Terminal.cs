using System.Text;
using Forecaster.Core;

namespace Forecaster.Worker.Commands.Printing;

/// <summary>Where a command writes: results to <see cref="Output"/>, and everything else to <see cref="Error"/>.</summary>
/// <param name="IsInteractive">Whether a person is watching standard error, so that progress is worth drawing.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false) : IDisposable
{
    /// <summary>Results are buffered, and are UTF-8 with one kind of line end on every system.</summary>
    public static Terminal Standard()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        Console.OutputEncoding = utf8;

        // Some terminals do not say how wide they are.
        var output = Console.IsOutputRedirected
            ? new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16)
            : new Screen(Console.OpenStandardOutput(), Console.WindowWidth is > 20 and var width ? width : 80);
        output.NewLine = "\n";
        return new(output, Console.Error, !Console.IsErrorRedirected);
    }

    public void WriteNotes(IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            Error.WriteLine($"note: {note}");
        }
    }

    public void WriteFailure(string region, string indicator, string reason) =>
        Error.WriteLine($"error: no forecast of {indicator} for {UserText.Quote(region)}: {reason}");

    public void Dispose() => Output.Dispose();
}
