using System.Collections.Concurrent;
using System.Text;
using Deque.AxeCore.Commons;
using Forecaster.Files.Cells;
using Microsoft.Playwright;

namespace Forecaster.Tests;

/// <summary>A tab on the page. A script error, a dialog, a breach of the CSP or a request to elsewhere fails the test.</summary>
internal sealed class Visit : IAsyncDisposable
{
    private const string AccessibilityFaults = """
        axe.run({ resultTypes: ['violations'], preload: false }).then((all) => all.violations.map((v) => `${v.help}: ${v.nodes[0].html}`))
        """;

    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    private readonly ConcurrentQueue<string> mishaps = new();

    public Visit(IPage page, string url)
    {
        Page = page;
        page.PageError += (_, error) => mishaps.Enqueue(error);
        page.Dialog += (_, dialog) => mishaps.Enqueue($"A dialog: {dialog.Message}");
        page.Console += (_, message) => Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) =>
            Note(!request.Url.StartsWith(url, StringComparison.Ordinal) || request.Url == $"{url}/x", $"A request for {request.Url}");
    }

    public IPage Page { get; }

    public ILocator Main => Page.Locator("main");

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Heading(string name) => Page.GetByRole(AriaRole.Heading, new() { Name = name, Exact = true });

    public Task SeeAsync(string text) => Assertions.Expect(Main).ToContainTextAsync(text);

    /// <summary>Clicks a field and types into it key by key, so the keys go wherever the focus is by then.</summary>
    public async Task TypeAsync(string label, string text, int pause = 0)
    {
        await Page.GetByLabel(label, new() { Exact = true }).ClickAsync();
        await Page.Keyboard.TypeAsync(text, new() { Delay = pause });
    }

    /// <summary>From now on each reply takes this much longer, so that a person can act while one is on its way.</summary>
    public Task SlowRepliesAsync(int milliseconds = 400) => Page.EvaluateAsync(
        """
        (delay) => {
          const prompt = fetch;
          window.fetch = (...request) => prompt(...request).then((reply) => new Promise((done) => setTimeout(done, delay, reply)));
        }
        """,
        milliseconds);

    public async Task EnterKeyAsync(string key)
    {
        await Page.GetByLabel("API key").FillAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Goes to an address after the #, and waits until all of the view with that heading has come.</summary>
    public async Task OpenAsync(string address, string heading)
    {
        await Page.EvaluateAsync("address => { location.hash = address; }", address);
        await UntilShownAsync(heading);
    }

    /// <summary>Waits for the view with that heading, which must fit the screen and pass axe.</summary>
    public async Task CheckAsync(string heading)
    {
        await UntilShownAsync(heading);
        await (await Page.EvaluateAsync<bool>("'axe' in window") ? Task.CompletedTask : Page.EvaluateAsync(Axe));
        Assert.False(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"), $"{Page.Url} is too wide");
        Assert.All(await Page.EvaluateAsync<string[]>(AccessibilityFaults), fault => Assert.Fail($"{Page.Url}: {fault}"));
    }

    public Task ChooseFileAsync(string name, string text) => Page.Locator("input[type=file]")
        .SetInputFilesAsync(new FilePayload { Name = name, MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(text) });

    /// <summary>The values that a chart has been given for one of its lines.</summary>
    public Task<double[]> DrawnAsync(string label) => Page.Locator("canvas").First.EvaluateAsync<double[]>(
        "(canvas, label) => Chart.getChart(canvas).data.datasets.find((one) => one.label === label).data.map((one) => one.y ?? one)",
        label);

    /// <summary>The cells of a table's body, row by row.</summary>
    public Task<string[][]> TableAsync(string label) => Page.GetByRole(AriaRole.Group, new() { Name = label, Exact = true })
        .EvaluateAsync<string[][]>(
            "(part) => [...part.querySelectorAll('tbody tr')].map((row) => [...row.cells].map((c) => c.textContent))");

    /// <summary>Presses a button, and reads the cells of the workbook that it downloads, sheet by sheet.</summary>
    public async Task<List<List<string[]>>> SheetsAsync(string button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return
        [
            .. CellFile.Open(FileBytes.Of(await download.PathAsync()), new(2027))
                .Select(sheet => sheet.Rows.Select(row => row.Texts().ToArray()).ToList()),
        ];
    }

    /// <summary>A table's workbook: its rows, the heading first, and its title and notes as one text.</summary>
    public async Task<(List<string[]> Rows, string Notes)> WorkbookAsync(string table)
    {
        var sheets = await SheetsAsync($"Download {table} as a workbook");
        return (sheets[0], string.Join('\n', sheets[1].SelectMany(row => row)));
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.DisposeAsync();
        Assert.Empty(mishaps);
    }

    private async Task UntilShownAsync(string heading)
    {
        await Heading(heading).WaitForAsync();
        await Assertions.Expect(Page.Locator("[aria-busy]")).ToHaveCountAsync(0);
    }

    private void Note(bool isMishap, string text)
    {
        if (isMishap)
        {
            mishaps.Enqueue(text);
        }
    }
}
