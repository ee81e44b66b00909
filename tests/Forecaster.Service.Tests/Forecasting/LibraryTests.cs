using Forecaster.Core;

namespace Forecaster.Service.Tests.Forecasting;

public class LibraryTests() : OnStore(StoreKind.Sqlite)
{
    [Fact]
    public async Task Compute_GivesWhatTheServicePublishes_AndSaysWhatItLeftOut()
    {
        var submission = Samples.Jember with
        {
            Measurements =
            [
                .. Samples.Jember.Measurements,
                new("no value", "population", 2020, null),
                new("no ages", "population", 2020, 5),
            ],
            Models = [new("no ages", "population", "cohort")],
        };
        await Worker.TrySubmitAsync(submission);
        await Worker.RunAsync();

        var result = Forecasts.Compute(submission, horizon: 5);

        Assert.Equal(Assert.Single(Worker.Forecasts()).Points, Assert.Single(result.Forecasts).Points);
        Assert.Equal(28, Assert.Single(result.Rejected).Index);
        Assert.Equal("no ages", Assert.Single(result.Failures).Region);
    }
}
