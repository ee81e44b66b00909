using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files.Options;

namespace Forecaster.Files.Tests.Options;

public class ReadingChoiceTests
{
    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("sex=Both sexes (all)", "\"sex=Both sexes (all)\"")]
    [InlineData("Côte d'Ivoire", "\"Côte d'Ivoire\"")]
    [InlineData("it's \"$5\" --sum x", "'it'\\''s \"$5\" --sum x'")]
    public void Value_IsQuotedInTheMessage_AndBareInTheOptions(string value, string quoted)
    {
        var refusal = Question.Ask(
            "a.csv",
            "it is unclear",
            Suggestion.Together(Suggestion.Option("--where", value), Suggestion.Switch("--skip-unreadable")),
            Suggestion.Numbers("--rows", "1-3,5-").WithRemark("all but one"));

        Assert.Equal(
            $"a.csv: it is unclear. Add one of:\n  --where {quoted} --skip-unreadable\n  --rows 1-3,5-  (all but one)", refusal.Message);
        Assert.Equal(
            [[new("where", value), new("skip-unreadable", "true")], [new("rows", "1-3,5-")]],
            ChoicesOf(refusal).Select(choice => choice.Options));
    }

    [Fact]
    public void LongList_EndsWithHowManyMore_WhichIsNoOption()
    {
        var choices = ChoicesOf(Question.Ask("a.xlsx", "pick", Enumerable.Range(1, 15).Select(i => Suggestion.Option("--sheet", $"{i}"))));

        Assert.Equal(["--sheet 12", "… and 3 more"], choices[11..].Select(choice => choice.Text));
        Assert.Empty(choices[^1].Options);
    }

    [Fact]
    public void Heading_ThatIsSpeltLikeAPlaceholder_IsTriedAsAnyOther()
    {
        var choices = ChoicesOf(RefusalOf("region,year,COLUMN,other\nA,2020,10,25\n", "--indicator", "cases"));

        var choice = Assert.Single(choices, one => one.Options.SequenceEqual([new("column", "COLUMN")]));
        Assert.EndsWith("  (gives 10 for 'A' in 2020)", choice.Text);
    }

    private static List<ReadingChoice> ChoicesOf(InputException refusal) => ReadingChoice.AllOf(Assert.IsType<Question>(refusal.Fault));

    private static InputException RefusalOf(string text, params string[] options)
    {
        using var folder = new TempFolder();
        var command = new Command("read");
        var files = new FileArguments(command, ArgumentArity.ExactlyOne);
        var file = files.Open(command.Parse([folder.Write("a.csv", text), .. options]))[0];
        return Assert.Throws<InputException>(file.Summary);
    }
}
