namespace Forecaster.Worker.Tests.Commands;

/// <summary>The commands that store nothing follow the service's horizon, since they stand for what it would publish.</summary>
public class HorizonSettingTests
{
    private static readonly string Sample = Repository.Sample("jember.csv");

    [Theory]
    [InlineData("forecast")]
    [InlineData("backtest")]
    public async Task Setting_IsTheDefault_AndTheOptionComesFirst(string command)
    {
        var byOption = await CommandRun.OutputOf(command, Sample, "--horizon", "2");

        Assert.NotEqual(byOption, await CommandRun.OutputOf(command, Sample));
        Assert.Equal(byOption, await CommandRun.OutputOf(command, Sample, "--Forecaster:Horizon=2"));
        Assert.Equal(byOption, await CommandRun.OutputOf(command, Sample, "--Forecaster:Horizon=9", "--horizon", "2"));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("soon")]
    public async Task BadSetting_IsRefusedByName(string horizon) =>
        Assert.Contains("Forecaster:Horizon", await CommandRun.RefusalOf("forecast", Sample, $"--Forecaster:Horizon={horizon}"));
}
