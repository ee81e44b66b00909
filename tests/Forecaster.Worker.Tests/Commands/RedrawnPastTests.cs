using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Storage.Browsing;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>A county's summed past, which its charts and editions start from, covers the same ground before and after a change.</summary>
public class RedrawnPastTests
{
    private const string OldRegions = "A 110, B 210, C 310, D 410";

    [Theory]
    [InlineData("C, D", "CD", "", "2018 1000; 2019 1040")]
    [InlineData("C, D", "CD", "A 120, B 220, CD 740", "2018 1000; 2019 1040; 2020 1080")]
    [InlineData("C, D", "CD", "A 120, B 220", "2018 1000; 2019 1040")]
    [InlineData("C", "D", "A 120, B 220, D 740", "2018 1000; 2019 1040; 2020 1080")]
    [InlineData("D", "D1, D2", "A 120, B 220, C 320, D1 200", "2018 1000; 2019 1040")]
    [InlineData("D", "D, D2", "A 120, B 220, C 320, D 220, D2 200", "2018 1000; 2019 1040; 2020 1080")]
    [InlineData("D", "", "A 120, B 220, C 320", "2018 600; 2019 630; 2020 660")]
    public async Task ACountysPast_IsTheSumOfTheRegionsThatMadeItUpInEachYear(string ended, string successors, string next, string past)
    {
        await using var store = await TestStore.CreateAsync();
        using var worker = new TestWorker(store);
        await worker.SubmitAsync(Districts.Under("County", [.. Year(2018, "A 100, B 200, C 300, D 400"), .. Year(2019, OldRegions)]));
        await worker.SubmitAsync(Ending(ended, successors));
        await (next == "" ? Task.CompletedTask : worker.SubmitAsync(Districts.Under("County", Year(2020, next))));

        Assert.Equal(past, await PastAsync(worker, store));
    }

    [Fact]
    public async Task APastThatIsSentAgainOnTheNewBoundaries_IsNotCountedTwice()
    {
        await using var store = await TestStore.CreateAsync();
        using var worker = new TestWorker(store);
        await worker.SubmitAsync(Districts.Under("County", Year(2019, $"{OldRegions}, CD 720")));
        await worker.SubmitAsync(Ending("C, D", "CD"));

        Assert.Equal("2019 1040", await PastAsync(worker, store));
    }

    private static Submission Ending(string ended, string successors) =>
        new() { Regions = [.. Names(ended).Select(one => new RegionDescription(one) { EndedIn = 2019, Successors = Names(successors) })] };

    private static string[] Names(string list) => list.Split(", ", StringSplitOptions.RemoveEmptyEntries);

    private static List<Measurement> Year(int year, string counts) =>
        [.. Names(counts).Select(one => one.Split(' ')).Select(one => new Measurement(one[0], "population", year, Number(one[1])))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static async Task<string> PastAsync(TestWorker worker, TestStore store)
    {
        await worker.RunAsync();
        var past = await store.Database.ReadAsync(session => new PastTotals(session, "population", _ => true).LoadAsync(["county"]));
        return string.Join("; ", past["county"].Select(one => $"{one.Year} {one.Value}"));
    }
}
