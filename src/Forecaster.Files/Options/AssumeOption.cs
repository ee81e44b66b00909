using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Submissions;

namespace Forecaster.Files.Options;

internal sealed class AssumeOption : Option<string>
{
    public AssumeOption()
        : base("--assume") =>
        (HelpName, Description) = ("FILE", "Values to fix for future years: a table of region, indicator, year and value.");

    /// <summary>The submissions, and then the assumptions as one of their own, so that they can be undone by themselves.</summary>
    /// <exception cref="InputException">The file is refused.</exception>
    public IEnumerable<Submission> After(ParseResult parsed, IEnumerable<Submission> submissions) => parsed.GetValue(this) is { } path
        ? submissions.Append(new Submission
        {
            FileName = UserText.Printable(Path.GetFileName(path)),
            Assumptions =
            [
                .. AssumptionFile.Read(path, TimeProvider.System.GetUtcNow().Year + 1)
                    .Select(one => parsed.GetValue<bool>(FileArguments.ConfirmedName) ? one with { Confirmed = true } : one),
            ],
        })
        : submissions;
}
