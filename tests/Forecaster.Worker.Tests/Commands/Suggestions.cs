using System.Text.RegularExpressions;

namespace Forecaster.Worker.Tests.Commands;

internal static class Suggestions
{
    /// <summary>The first options that a refusal offers, parted as a shell would part them.</summary>
    public static string[] First(string refusal) =>
        [.. Regex.Matches(refusal.Split('\n')[1].Trim().Split("  ")[0], "\"[^\"]*\"|\\S+").Select(word => word.Value.Trim('"'))];
}
