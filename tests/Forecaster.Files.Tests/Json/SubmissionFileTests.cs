using System.Text;
using System.Text.Json;
using Forecaster.Core;
using Forecaster.Files.Submissions;
using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests.Json;

public class SubmissionFileTests
{
    public const string Submission = """
        {"id": "a", "source": "BPS", "reportedAt": "2018-08-16",
         "measurements": [{"region": "3509", "indicator": "population", "year": 2017, "value": 5}],
         "regions": [{"region": "3509", "name": "Jember"}], "models": [{"region": "3509", "model": "logistic-linear"}]}
        """;

    [Fact]
    public void Read_KeepsEverything()
    {
        var submission =
            Assert.Single(Parts([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Submission)], None with { Source = "x" }));

        Assert.Equal(("a", "BPS", new DateTime(2018, 8, 16)), (submission.Id, submission.Source, submission.ReportedAt!.Value.UtcDateTime));
        Assert.Equal(
            (5, "Jember", "logistic-linear"), (submission.Measurements[0].Value, submission.Regions[0].Name, submission.Models[0].Model));
    }

    [Fact]
    public void Read_BadEntry()
    {
        var file = Submission.Replace(
            "\"value\": 5}", """ "value": 5}, {"region": "x", "indicator": "population", "year": 2017, "vaule": 5}""");
        Assert.Contains("measurements[1]", Refusal(file));
        Assert.Equal("3509=Jember 2017 5", Counts(file, None with { SkipUnreadable = true }));
    }

    [Fact]
    public void Read_SplitsALargeOne()
    {
        static string Entry(int region, int value) => $$"""{"region":"{{region}}","indicator":"x","year":2017,"value":{{value}}}""";
        static string Body(int last) =>
            $$"""{"id": "a", "measurements": [{{string.Join(',', Enumerable.Range(0, 50_000).Append(last).Select(Entry))}}]}""";

        var parts = Parts(Encoding.UTF8.GetBytes(Body(-1)));
        Assert.Equal(["a#1", "a#2"], parts.Select(part => part.Id));
        Assert.Equal(50_001, parts.Sum(part => part.Measurements.Count));
        Assert.Contains("measurements[7] and measurements[50000]", Refusal(Body(7)));
    }

    [Fact]
    public void Read_TableWithLongNamesStaysWithinOneMessage()
    {
        var rows = Enumerable.Range(0, 8_000).Select(i => $"{i}{new string('<', 190)},x,2020,1,{new string('>', 200)}");
        var parts = Parts(Encoding.UTF8.GetBytes($"region,indicator,year,value,name\n{string.Join('\n', rows)}"));

        Assert.Equal(8_000, parts.Sum(part => part.Regions.Count));
        Assert.All(
            parts,
            part => Assert.InRange(JsonSerializer.SerializeToUtf8Bytes(part, MessageJson.Options).Length, 1, Limits.SubmissionBytes));
    }
}
