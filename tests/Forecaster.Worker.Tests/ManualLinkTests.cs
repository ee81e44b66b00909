using System.Text.RegularExpressions;

namespace Forecaster.Worker.Tests;

public class ManualLinkTests
{
    private static readonly string Readme = Path.Combine(Repository.Root, "README.md");
    private static readonly string[] Pages = Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md");

    [Fact]
    public void EveryLink_LeadsToAFile_AndToAHeadingThatItHas()
    {
        var broken =
            from page in Pages.Append(Readme)
            from link in Links(page)
            where !Path.Exists(link.File) || (link.Anchor != "" && !Anchors(link.File).Contains(link.Anchor))
            select $"{Path.GetFileName(page)}: {Path.GetFileName(link.File)}#{link.Anchor}";

        Assert.Equal("", string.Join('\n', broken));
    }

    [Fact]
    public void TheReadme_LeadsToEveryPage() => Assert.Empty(Pages.Except(Links(Readme).Select(link => link.File)));

    private static IEnumerable<(string File, string Anchor)> Links(string page) =>
        from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)(?<path>[\w./-]*)#?(?<anchor>[\w-]*)\)")
        let path = link.Groups["path"].Value
        select (path == "" ? page : Path.GetFullPath(path, Path.GetDirectoryName(page)!), link.Groups["anchor"].Value);

    // As GitHub makes them: in lower case, without punctuation, and with a hyphen for each space.
    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));
}
