using System.CommandLine;
using System.Globalization;
using Forecaster.Core;

namespace Forecaster.Files.Options;

internal sealed class HorizonOption : Option<int?>
{
    public HorizonOption()
        : this("--horizon", $"How many years to forecast, 1 to {Limits.Horizon}. The default is {Limits.DefaultHorizon}.")
    {
    }

    public HorizonOption(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = "N";
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!int.TryParse(text, CultureInfo.InvariantCulture, out var horizon) || horizon is < 1 or > Limits.Horizon)
            {
                result.AddError($"{name} must be a whole number from 1 to {Limits.Horizon}, not '{text}'");
            }

            return horizon;
        };
    }

    public static HorizonOption WithSettingAsDefault() => new(
        "--horizon",
        $"How many years to forecast, 1 to {Limits.Horizon}. The default is Forecaster:Horizon, or else {Limits.DefaultHorizon}.");

    /// <summary>The setting that the option stands for.</summary>
    public (string Key, string? Value) Setting(ParseResult parsed) =>
        ("Forecaster:Horizon", parsed.GetValue(this)?.ToString(CultureInfo.InvariantCulture));
}
