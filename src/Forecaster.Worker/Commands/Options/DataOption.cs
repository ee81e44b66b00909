using System.CommandLine;

namespace Forecaster.Worker.Commands.Options;

internal sealed class DataOption : Option<string>
{
    public DataOption()
        : base("--data")
    {
        Description = "The folder of the SQLite store. The default is ./forecaster-data. Unused if ConnectionStrings:Database is set.";
        HelpName = "DIR";
    }

    /// <summary>The setting that the option stands for.</summary>
    public (string Key, string? Value) Setting(ParseResult parsed) => ("Forecaster:Data", parsed.GetValue(this));
}
