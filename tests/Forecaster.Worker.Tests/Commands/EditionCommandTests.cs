using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Forecaster.Contracts;

namespace Forecaster.Worker.Tests.Commands;

public sealed class EditionCommandTests : IDisposable
{
    private const string Markup = "=1+1<script>alert(1)</script>";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task AReleasedEdition_NeverChanges_AndIsScoredAgainstLaterCounts()
    {
        using var county = await County.OpenAsync();
        var (first, published) = (await county.LastSubmissionAsync(), await county.ForecastsAsync());
        var checksum = (await county.DoAsync("edition", "create", "E-1", "--region", County.Name))[0].Text("checksum");
        await county.DoAsync("edition", "release", "e-1");
        var before = await county.TryAsync("export", "--edition", "E-1", "--format", "csv");

        await county.SendAsync(new Submission { Measurements = County.Year(1), Regions = [new(County.Umea) { Name = "Renamed" }] });
        var errors = await county.DoAsync("edition", "evaluate", "E-1");
        await county.DoAsync("undo", first);
        await county.DoAsync("edition", "withdraw", "E-1", "--reason", "The counts were undone.");

        Assert.Equal(before, await county.TryAsync("export", "--edition", "E-1", "--format", "csv"));
        Assert.Equal(checksum, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(before.Output))));
        Assert.Equal(["total", "districts", .. Enumerable.Repeat("district", 15)], errors.Select(row => row.Text("level")));
        Assert.Equal($"{published[County.Name].Values[0] - County.Year(1).Sum(one => one.Value)}", errors[0].Text("error"));
        Assert.Contains("Withdrawn on", await ReportAsync(county, "E-1"));
        Assert.Contains("can only be withdrawn", (await county.TryAsync("edition", "discard", "E-1")).Error);
        Assert.Contains("choose another name", (await county.TryAsync("edition", "create", "e-1", "--region", County.Umea)).Error);
    }

    [Fact]
    public async Task ADraftWithAHeldCount_NeedsAnOverride_WhichIsRecorded()
    {
        using var county = await County.OpenAsync();
        await county.SendAsync(County.Year(1).Select(one => one.Region == County.Umea ? one with { Value = 10 * one.Value } : one));

        await county.DoAsync("edition", "create", "held", "--region", County.Name);
        Assert.Contains($"held: population of {County.Umea}", county.Said);
        Assert.Equal(2, (await county.TryAsync("edition", "release", "held")).ExitCode);
        Assert.Contains("has passed", (await county.TryAsync("edition", "release", "held", "--at", "2020-01-01T00:00Z")).Error);
        await county.DoAsync("edition", "release", "held", "--override", "Umeå is being recounted.");

        var listed = Assert.Single(await county.DoAsync("edition", "list"));
        Assert.Equal(("released", "Umeå is being recounted."), (listed.Text("state"), listed.Text("override")));
        Assert.Contains("Umeå is being recounted.", await ReportAsync(county, "held"));
    }

    [Fact]
    public async Task AScheduledRelease_CanBeCancelled_AndThenDiscarded()
    {
        using var county = await County.OpenAsync();
        await county.DoAsync("edition", "create", "one", "--region", County.Umea, "--until", $"{County.LastYear + 8}");

        Assert.Equal("scheduled", (await county.DoAsync("edition", "release", "one", "--at", "2099-01-01T09:00+01:00"))[0].Text("state"));
        Assert.Contains("Under embargo until 1 January 2099, 08:00 UTC", await ReportAsync(county, "one"));
        Assert.Equal(8, (await county.DoAsync("export", "--edition", "one")).Count);
        Assert.Contains("cancel that first", (await county.TryAsync("edition", "discard", "one")).Error);
        await county.DoAsync("edition", "release", "one", "--cancel");
        await county.TryAsync("edition", "discard", "one");

        Assert.Empty(await county.DoAsync("edition", "list"));
    }

    [Fact]
    public async Task Reports_HideSmallCounts_AndKeepNamesAsText()
    {
        using var county = await County.OpenAsync();
        var cases =
            from district in County.Year(0).Index()
            from back in Enumerable.Range(0, 6)
            select district.Item with
            {
                Indicator = "cases",
                Year = County.LastYear - back,
                Value = district.Item.Region == County.Umea ? 3 : 700 + (11 * district.Index) + back,
            };
        await county.SendAsync(new Submission { Measurements = [.. cases], Regions = [new(County.Umea) { Name = Markup }] });
        await county.DoAsync(
            "edition", "create", "s", "--region", County.Name, "--indicator", "cases", "--suppress-below", "5", "--title", Markup);

        var page = await ReportAsync(county, "s");
        await county.TryAsync("edition", "report", "s", "--output", folder["r.xlsx"]);

        Assert.DoesNotContain("<script", page);
        Assert.Contains("&lt;script&gt;", page);
        Assert.Equal(2, page.Split(">×<").Length - 1);
        await using var workbook = await ZipFile.OpenReadAsync(folder["r.xlsx"], TestContext.Current.CancellationToken);
        var cells = workbook.Entries.Where(one => one.FullName.Contains("worksheets/", StringComparison.Ordinal))
            .SelectMany(one => XDocument.Load(one.Open()).Descendants()).ToList();
        Assert.DoesNotContain(cells, one => one.Name.LocalName == "f");
        Assert.Contains(cells, one => one.Name.LocalName == "t" && one.Value == Markup);
        Assert.Equal(2 + (2 * 6), cells.Count(one => one is { Name.LocalName: "t", Value: "×" }));
    }

    private async Task<string> ReportAsync(County county, string name)
    {
        var run = await county.TryAsync("edition", "report", name, "--output", folder["r.html"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return await File.ReadAllTextAsync(folder["r.html"], TestContext.Current.CancellationToken);
    }
}
