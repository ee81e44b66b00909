using Microsoft.Playwright;

namespace Forecaster.Tests;

/// <summary>The machine's own Chromium, headless. Playwright's package brings all else that it needs.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const string Setting = "FORECASTER_TEST_CHROMIUM";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    // It can look up no name, so nothing leaves the machine.
    private static readonly string[] Arguments =
        ["--disable-gpu", "--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

    private IPlaywright? playwright;
    private IBrowser? browser;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }

    /// <summary>A new user's first tab. Skips the test where there is no Chromium.</summary>
    internal async Task<Visit> VisitAsync(string url, bool onPhone = false, bool dark = false)
    {
        var program = Find();
        Assert.SkipWhen(program is null, $"Chromium is not on the PATH. Install it, or set {Setting} to Chromium, Chrome or Edge.");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Arguments });
        var context = await browser.NewContextAsync(new()
        {
            Locale = "en-GB",
            ColorScheme = dark ? ColorScheme.Dark : ColorScheme.Light,
            ViewportSize = onPhone ? new() { Width = 360, Height = 700 } : new() { Width = 1200, Height = 800 },
        });
        context.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        Assertions.SetDefaultExpectTimeout((float)Wait.Patience.TotalMilliseconds);
        var visit = new Visit(await context.NewPageAsync(), url);
        await visit.Page.GotoAsync(url);
        return visit;
    }

    private static string? Find() => Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } given
        ? given
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
}
