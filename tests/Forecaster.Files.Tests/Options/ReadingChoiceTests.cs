using Forecaster.Files.Options;

namespace Forecaster.Files.Tests.Options;

public class ReadingChoiceTests
{
    [Theory]
    [InlineData("plain")]
    [InlineData("sex=Both sexes (all)")]
    [InlineData("Côte d'Ivoire")]
    [InlineData("it's \"$5\" --sum x")]
    public void QuotedValue_ComesBackAsItWas(string value)
    {
        var refusal = Question.Ask(
            "a.csv", "it is unclear", $"{Question.Option("--where", value)} --skip-unreadable", "--scale 1  (as it is)");

        var (cause, choices) = ReadingChoice.Split(refusal.Message);

        Assert.Equal("a.csv: it is unclear.", cause);
        Assert.Equal(
            [[new("where", value), new("skip-unreadable", "true")], [new("scale", "1")]], choices.Select(choice => choice.Options));
    }
}
