using System.Text.RegularExpressions;

namespace Forecaster.Worker.Tests.Commands;

public class GuideTests
{
    [Fact]
    public async Task EachCommand_InItsTurn_PrintsWhatTheGuideShows()
    {
        var guide = File.ReadAllText(Path.Combine(Repository.Root, "docs", "guide.md"));
        var steps = Regex.Matches(guide, @"^\$ (?<command>.*)\n((?<shown>[^$`].*)\n)*", RegexOptions.Multiline);
        await using var store = await TestStore.CreateAsync(migrate: false);

        foreach (Match step in steps)
        {
            var words = step.Groups["command"].Value.Split(' ');
            var printed = words[0] == "curl" ? await GetAsync(new Uri(words[1].Trim('"'))) : await RunAsync(words[1..]);
            Assert.All(step.Groups["shown"].Captures, shown => Assert.Contains(shown.Value, printed));
        }

        Assert.Equal(guide.Split("\n$ ").Length - 1, steps.Count);
        Assert.NotEmpty(Directory.GetFiles(store.Folder, "*.xlsx"));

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
            : word.EndsWith(".xlsx", StringComparison.Ordinal) ? Path.Combine(store.Folder, word)
            : word;
    }
}
