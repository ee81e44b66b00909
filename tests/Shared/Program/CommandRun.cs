using System.Text.Json;
using System.Text.RegularExpressions;
using Forecaster.Worker.Commands;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Tests;

/// <summary>What a user would see of one command.</summary>
internal sealed record CommandRun(int ExitCode, string Output, string Error)
{
    public static async Task<CommandRun> Of(params string[] args)
    {
        var (output, error) = (new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        var exitCode = await Cli.RunAsync(args, new Terminal(output, TextWriter.Synchronized(error)));
        return new CommandRun(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>The output of a command that must succeed.</summary>
    public static async Task<string> OutputOf(params string[] args)
    {
        var run = await Of(args);
        Assert.True(run.ExitCode == 0, $"Exit {run.ExitCode}: {run.Error}");
        return run.Output;
    }

    /// <summary>The output of a command that must succeed, with <c>--format json</c>.</summary>
    public static async Task<JsonElement> JsonOf(params string[] args) => JsonElement.Parse(await OutputOf([.. args, "--format", "json"]));

    /// <summary>Stored forecasts' rows, in any format, as <c>forecast</c> prints them: with no version or time.</summary>
    public static string Unversioned(object rows) => Regex.Replace(
        Regex.Replace($"{rows}", @",\d+,[\d:.T-]+Z(?=(,[\d.E-]*)+,main,,$)", ",,", RegexOptions.Multiline),
        @" +version +publishedAt *(?=  unrounded$|$)| +\d+ +[\d:.T-]+Z(?= +[\d.]+$|$)|,""version"":\d+,""publishedAt"":""[^""]+""",
        "",
        RegexOptions.Multiline);

    /// <summary>The message of a command that must be refused as bad input.</summary>
    public static async Task<string> RefusalOf(params string[] args)
    {
        var run = await Of(args);
        Assert.True(run.ExitCode == 2, $"Exit {run.ExitCode}: {run.Error}");
        Assert.DoesNotContain("   at ", run.Error);
        return run.Error;
    }
}
