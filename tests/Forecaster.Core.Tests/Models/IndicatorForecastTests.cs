using Forecaster.Core.Models;

namespace Forecaster.Core.Tests.Models;

public class IndicatorForecastTests
{
    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void DetailThatJsonCannotHold_FailsWithItsName(double value)
    {
        var details = new Dictionary<string, object> { ["verdict"] = "persists", ["recovery"] = value };

        var failure = Assert.Throws<ArithmeticException>(() => new IndicatorForecast("tb-cases", 2021, Years: []) { Details = details });

        Assert.Contains("recovery", failure.Message);
    }
}
