using Forecaster.Contracts;
using static Forecaster.Worker.Tests.Commands.County;

namespace Forecaster.Worker.Tests.Commands;

public class FaultyFileTests
{
    private const string Cases = "tb-cases";

    [Theory]
    [InlineData("repeated", "flagged", "the same as those of")]
    [InlineData("men", "held", "all about 0.5 times")]
    [InlineData("shifted", "held", "a column had been shifted")]
    [InlineData("shifted by name", "held", "a column had been shifted")]
    [InlineData("half a year", "flagged", "a part of the year")]
    public async Task FaultOfAWholeFile_IsNamedOnce_AndSettledByOneAction(string fault, string kind, string words)
    {
        using var county = await OpenAsync();
        await county.SendAsync(Enumerable.Range(-6, 7).SelectMany(CasesIn));
        var (counts, before) = (Faulty(fault), await county.ForecastsAsync(Faulty(fault)[0].Indicator));

        await county.SendAsync(counts, "--preview");
        var previewed = county.Said;
        await county.SendAsync(counts);
        var (said, concerns, after) = (county.Said, await county.ConcernsAsync(), await county.ForecastsAsync(counts[0].Indicator));
        await county.DoAsync("confirm", Name);
        await county.DoAsync("run");
        var (confirmed, trusted) = (await county.ConcernsAsync(), await county.ForecastsAsync(counts[0].Indicator));
        await county.DoAsync("unconfirm", Name);
        var reopened = await county.ConcernsAsync();
        await county.DoAsync("undo", await county.LastSubmissionAsync());

        Assert.All([previewed, said], text =>
            Assert.Contains(
                words, Assert.Single(text.Split('\n'), line => line.StartsWith("note: the file may", StringComparison.Ordinal))));
        Assert.All([concerns, reopened], list =>
            Assert.Equal([$"{kind} {Name}"], list.Where(one => !one.StartsWith("late", StringComparison.Ordinal))));
        Assert.Equal(kind, after[Name].Warnings);
        Assert.All(after.Where(_ => kind == "held"), one => one.Value.AssertNear(before[one.Key].Values[1], 0.03));
        Assert.DoesNotContain(confirmed, one => !one.StartsWith("late", StringComparison.Ordinal));
        Assert.Equal("", trusted[Name].Warnings);
        Assert.Empty(await county.ConcernsAsync());
    }

    [Theory]
    [InlineData("men")]
    [InlineData("shifted")]
    public async Task TrueCounts_AfterAFaultyYearThatWasLeft_AreUsed(string fault)
    {
        using var county = await OpenAsync();
        await county.SendAsync(Faulty(fault));

        await county.SendAsync(Year(2));

        Assert.DoesNotContain("the file may be faulty", county.Said);
        Assert.All(await county.DoAsync("holds"), hold => Assert.Equal($"{LastYear + 1}", hold.Text("year")));
        var forecasts = await county.ForecastsAsync();
        Assert.All(Year(3), truth => forecasts[truth.Region].AssertNear(truth.Value!.Value, 0.03));
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(1.1)]
    public async Task Census_ThatMovesEveryDistrictByATenth_IsNoFault(double factor)
    {
        using var county = await OpenAsync();

        await county.SendAsync(Year(1).Select(one => one with { Value = Math.Round(factor * one.Value!.Value) }));

        Assert.DoesNotContain("the file may be faulty", county.Said);
        Assert.Empty(await county.DoAsync("holds"));
    }

    [Fact]
    public async Task RepeatedFile_OfRegionsWithNoParent_GetsTheNote()
    {
        using var county = new County();
        await county.SendAsync(Year(0));

        await county.SendAsync(Faulty("repeated"));

        Assert.Contains("as if that year's file had been sent again", county.Said);
    }

    [Fact]
    public async Task TrueCount_AfterSwappedDigitsThatWereLeft_IsNotBlamed()
    {
        using var county = new County();
        await county.SendAsync(Enumerable.Range(0, 20).Select(i => new Measurement("a", People, 2000 + i, 71_000 + (100 * i))));

        await county.SendAsync([new("a", People, 2020, 37_000)]);
        var said = county.Said;
        await county.SendAsync([new("a", People, 2021, 73_100)]);

        Assert.Contains("two digits swapped", said);
        Assert.DoesNotContain("flagged", county.Said);
    }

    [Fact]
    public async Task Confirmation_OfAValueThatHasChangedSince_IsRefused_AndOneThatWasGivenCanBeTakenBack()
    {
        using var county = await OpenAsync();
        await county.SendAsync([new("2403", People, LastYear + 1, 28_090)]);
        await county.SendAsync([new("2403", People, LastYear + 1, 2_809_000)]);

        var stale = await county.TryAsync("confirm", "2403", "--value", "28090");
        await county.DoAsync("confirm", "2403", "--value", "2809000");
        var confirmed = await county.DoAsync("holds");
        await county.DoAsync("unconfirm", "2403", "--year", $"{LastYear + 1}");

        Assert.Equal(2, stale.ExitCode);
        Assert.Contains("is now 2809000, and not 28090", stale.Error.Replace("2,809,000", "2809000").Replace("28,090", "28090"));
        Assert.Equal((0, 1), (confirmed.Count, (await county.DoAsync("holds")).Count));
        Assert.NotEqual("", Assert.Single(await county.DoAsync("confirmations")).Text("undoneAt"));
        Assert.Equal(2, (await county.TryAsync("unconfirm", "2403")).ExitCode);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task Undoing_AFileThatWasStoredTwice_NamesTheCopy(int undone)
    {
        using var county = await OpenAsync();
        await county.SendAsync(Year(1));
        await county.SendAsync(Year(1));
        var ids = (await county.DoAsync("submissions")).ConvertAll(row => row.Text("submissionId"));

        await county.DoAsync("undo", ids[undone]);
        var said = county.Said;
        await county.DoAsync("undo", ids[1 - undone]);

        Assert.Contains($"a copy still stands: '{ids[1 - undone]}'", said.Replace('"', '\''));
        Assert.DoesNotContain("still stand", county.Said);
    }

    private static List<Measurement> CasesIn(int ahead) =>
        [.. Year(ahead)
            .Select((one, i) => one with { Indicator = Cases, Value = Math.Round(one.Value!.Value / 20) + ((i + (3 * (ahead + 9))) % 7) })];

    private static List<Measurement> Faulty(string fault) => fault switch
    {
        "repeated" => Year(0).ConvertAll(one => one with { Year = LastYear + 1 }),
        "men" => Year(1).ConvertAll(one => one with { Value = Math.Round(0.497 * one.Value!.Value) }),
        "shifted" => Shifted(Year(1)),
        "shifted by name" => Shifted([.. Year(1).Index().OrderBy(one => one.Index * 7 % 15).Select(one => one.Item)]),
        _ => CasesIn(1).ConvertAll(one => one with { Value = Math.Round(one.Value!.Value / 2) }),
    };

    private static List<Measurement> Shifted(List<Measurement> rows) =>
        [.. rows.Skip(1).Zip(rows, (row, above) => row with { Value = above.Value })];
}
