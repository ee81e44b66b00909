using Forecaster.Contracts;

namespace Forecaster.Web.Tests.Page;

/// <summary>A service that has forecast Västerbotten's 15 municipalities, and a tab on its page.</summary>
internal sealed record CountyPage(TestStore Store, ServiceProcess Service, Visit Visit) : IAsyncDisposable
{
    public const string Name = "Västerbotten", Umea = "2480";

    private static readonly string Sample = Repository.Sample("vasterbotten.csv");

    public static List<Measurement> History => Samples.Counts(Sample);

    /// <summary>The last year's counts, as the counts of the year after.</summary>
    public static List<Measurement> NextYear => [.. History.Where(one => one.Year == 2016).Select(one => one with { Year = 2017 })];

    public static async Task<CountyPage> OpenAsync(Chromium chromium, bool dark = false)
    {
        var store = await TestStore.CreateAsync();
        var service = await ServiceProcess.StartAsync(store, Sample);
        await service.RunAsync();
        return new(store, service, await chromium.VisitAsync(service.Url, dark: dark));
    }

    public async ValueTask DisposeAsync()
    {
        await using (Store)
        {
            using (Service)
            {
                await Visit.DisposeAsync();
            }
        }
    }
}
