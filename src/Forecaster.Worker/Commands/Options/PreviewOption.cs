using System.CommandLine;

namespace Forecaster.Worker.Commands.Options;

internal sealed class PreviewOption : Option<bool>
{
    public const string Note = "This was a preview: nothing was stored.";

    public PreviewOption()
        : base("--preview") => Description = "Say what would be added, revised and held, and store nothing.";
}
