using System.Text.RegularExpressions;

namespace Forecaster.Worker.Tests.Commands;

public class GuideTests
{
    [Theory]
    [InlineData("guide.md")]
    [InlineData("guide-projection.md")]
    [InlineData("guide-health.md")]
    public async Task EachCommand_InItsTurn_PrintsWhatTheGuideShows(string page)
    {
        var guide = File.ReadAllText(Path.Combine(Repository.Root, "docs", page));
        var steps = Regex.Matches(guide, @"^\$ (?<command>.*)\n((?<shown>[^$`].*)\n)*", RegexOptions.Multiline);
        await using var store = await TestStore.CreateAsync(migrate: false);

        foreach (Match step in steps)
        {
            var words = Regex.Matches(step.Groups["command"].Value, "\"[^\"]*\"|[^ ]+").Select(word => word.Value.Trim('"')).ToArray();
            var printed = words[0] == "curl" ? await GetAsync(new Uri(words[1])) : await RunAsync(words[1..]);
            Assert.All(step.Groups["shown"].Captures, shown => Assert.Contains(shown.Value, printed));
        }

        Assert.Equal(guide.Split("\n$ ").Length - 1, steps.Count);
        Assert.All(Regex.Matches(guide, @"^\$ .* --output (\S+)", RegexOptions.Multiline), written =>
            Assert.NotEmpty(File.ReadAllBytes(Placed(written.Groups[1].Value))));

        async Task<string> RunAsync(string[] words)
        {
            var run = await CommandRun.Of([.. words.Select(Placed), $"--Forecaster:Data={store.Folder}"]);
            Assert.True(run.ExitCode == 0, run.Error);
            return run.Output + run.Error;
        }

        async Task<string> GetAsync(Uri address)
        {
            using var service = await ServiceProcess.StartAsync(store);
            return await service.Http.GetStringAsync(address.PathAndQuery);
        }

        string Placed(string word) => word.StartsWith("samples/", StringComparison.Ordinal) ? Path.Combine(Repository.Root, word)
            : Path.GetExtension(word) is ".xlsx" or ".html" or ".csv" ? Path.Combine(store.Folder, word)
            : word;
    }
}
