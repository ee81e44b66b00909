using System.CommandLine;

namespace Forecaster.Worker.Commands;

internal sealed class SetOption : Option<string[]>
{
    public SetOption()
        : base("--set")
    {
        Description = "Sets a parameter of the model. Repeat it for more; `forecaster models` lists them.";
        HelpName = "NAME=VALUE";
    }
}
