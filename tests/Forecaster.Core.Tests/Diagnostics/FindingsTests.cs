using Forecaster.Contracts;
using Forecaster.Core.Diagnostics;

namespace Forecaster.Core.Tests.Diagnostics;

public class FindingsTests
{
    private static readonly ForecastPublished Version = new Sent().Counts(Sent.Steady(2020, "a", 500))["a"];

    [Fact]
    public void ChildrensSum_IsRedacted_AndTheOtherNotesStay()
    {
        var fit = new Coherence(null, Fit.AddsUp, [new FitNote.CountsDiffer(2020, 100_000, 100_050), new FitNote.ShortHorizon(2023)]);

        var stored = StoredFindings.Parse(StoredFindings.Of(fit, hasBorrowedRates: false, warnings: []).ToJson());

        Assert.Contains("100000", fit.Note(Audience.AllRegions));
        Assert.DoesNotContain("1000", stored.RestrictedNote);
        Assert.Contains("only to 2023", stored.RestrictedNote);
    }

    // The texts are as format 2 stored them.
    [Fact]
    public void VersionOfAnEarlierFormat_HasItsFindingsReadFromItsWords()
    {
        var findings = LegacyFindings.Of(Version with
        {
            Reconciliation = new() { Note = "the children's counts for 2020 sum to 100000, and the region's is 100050" },
            Details = new Dictionary<string, object> { ["fertility"] = "those of Java" },
        });

        Assert.Equal(new StoredFindings("the children's counts for 2020 do not sum to the region's", HasBorrowedRates: true), findings);
        Assert.Equal(new StoredFindings(), LegacyFindings.Of(Version));
    }
}
