using System.Text.RegularExpressions;

namespace Forecaster.Worker.Tests.Commands;

internal static class Suggestions
{
    /// <summary>The first options that a refusal offers, parted as a shell would part them.</summary>
    public static string[] First(string refusal) => All(refusal).First();

    public static IEnumerable<string[]> All(string refusal) => refusal.Split('\n')
        .Where(line => line.StartsWith("  --", StringComparison.Ordinal))
        .Select(line => Regex.Matches(line.Trim().Split("  ")[0], "\"[^\"]*\"|'[^']*'|\\S+"))
        .Select(words => words.Select(word => word.Value.Trim('"', '\'')).ToArray());
}
