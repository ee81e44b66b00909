using System.Text.RegularExpressions;

namespace Forecaster.Worker.Tests.Commands;

public class PinnedCommandTests
{
    [Fact]
    public async Task CommandsOptionsAndColumns_AreThoseThatArePinned()
    {
        var (lines, waiting) = (new List<string>(), new Queue<string[]>([[]]));
        while (waiting.TryDequeue(out var command))
        {
            var help = await CommandRun.OutputOf([.. command, "--help"]);
            var options = Regex.Matches(help, "^  (--[a-z-]+)", RegexOptions.Multiline).Select(option => option.Groups[1].Value);
            lines.Add($"{string.Join(' ', ["forecaster", .. command])}");
            lines.AddRange(options.Select(option => string.Join(' ', ["forecaster", .. command, option])));

            // The program's own help lists its commands under several headings, after its options.
            var commands = help.Split(command is [] ? "--version" : "Commands:").ElementAtOrDefault(1) ?? "";
            foreach (Match inner in Regex.Matches(commands, @"^  ([a-z-]+)", RegexOptions.Multiline))
            {
                waiting.Enqueue([.. command, inner.Groups[1].Value]);
            }
        }

        var header = (await CommandRun.OutputOf("forecast", Samples.JemberFile, "--format", "csv")).Split('\n')[0];
        Pinned.AssertSame("commands.txt", [.. lines, .. header.Split(',').Select((name, i) => $"column {i + 1:00} of a forecast: {name}")]);
    }
}
