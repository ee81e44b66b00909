using System.Text;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;

namespace Forecaster.Files.Tests.Submissions;

public class SubmissionParserTests
{
    private const string Whole = """
        {"id": "bps-jember-2017", "source": "BPS", "reportedAt": "2018-08-16T07:00:00+07:00",
         "measurements": [{"region": "3509", "indicator": "population", "year": 2017, "value": 2430185,
                           "sex": "female", "age": "85+", "standardError": 12.5, "status": "provisional"}],
         "regions": [{"region": "3509", "name": "Jember", "parent": "35"}],
         "models": [{"region": "3509", "indicator": "population", "model": "logistic-parabolic", "parameters": {"area": 3293.34}}]}
        """;

    [Theory]
    [InlineData(Whole)]
    [InlineData($"\uFEFF{Whole}")]
    [InlineData($$"""{"messageId": "x", "messageType": ["urn:message:Forecaster.Contracts:Submission"], "message": {{Whole}}}""")]
    public void PlainOrInAnEnvelope_ReadsEveryField(string body)
    {
        var submission = Parse(body).Submission;

        Assert.Equal(("bps-jember-2017", "BPS"), (submission.Id, submission.Source));
        Assert.Equal(new DateTimeOffset(2018, 8, 16, 0, 0, 0, TimeSpan.Zero), submission.ReportedAt);
        Assert.Equal(
            new("3509", "population", 2017, 2430185)
            {
                Sex = Sex.Female,
                Age = "85+",
                StandardError = 12.5,
                Status = MeasurementStatus.Provisional,
            },
            Assert.Single(submission.Measurements));
        Assert.Equal(new("3509") { Name = "Jember", Parent = "35" }, Assert.Single(submission.Regions));
        Assert.Equal(3293.34, Assert.Single(submission.Models).Parameters!["area"]);
    }

    [Theory]
    [InlineData("", "the body is empty")]
    [InlineData("[]", "must be a JSON object, not a list")]
    [InlineData("null", "must be a JSON object")]
    [InlineData("{\n  \"measurements\": [,", "not valid JSON at line 2, column 20")]
    [InlineData("""{"measurement": [{}]}""", "'measurement' is not a field")]
    [InlineData("""{"measurements": {}}""", "measurements must be a list")]
    [InlineData("""{"measurements": [], "Measurements": []}""", "given twice")]
    [InlineData("""{"id": 5}""", "id must be text")]
    [InlineData("""{"id": "\ud800"}""", "not valid UTF-8")]
    [InlineData("""{"reportedAt": "16/08/2018"}""", "must be a date or time")]
    [InlineData("""{"messageType": ["urn:message:Other:Thing"], "message": {}}""", "Other:Thing")]
    public void Body_Refused(string body, string reason) => Assert.Contains(reason, Parse(body).Error);

    [Theory]
    [InlineData("""{"region": "a", "indicator": "x", "year": 2000, "vaule": 5}""", "'vaule' is not a field")]
    [InlineData("""{"region": 7, "indicator": "x", "year": 2000, "value": 5}""", "region must be text")]
    [InlineData("""{"region": "a", "indicator": "x", "year": 2000, "value": "1.234"}""", "value must be a number")]
    [InlineData("""{"region": "a", "indicator": "x", "year": 2000.5, "value": 5}""", "whole number")]
    [InlineData("""{"region": "a", "indicator": "x", "value": 5}""", "year is missing")]
    [InlineData("""{"region": "a", "indicator": "x", "year": 2000, "value": 5, "value": 6}""", "given twice")]
    [InlineData("""{"region": "a", "indicator": "x", "year": 2000, "value": 5, "status": "draft"}""", "final, provisional")]
    [InlineData("null", "must be a JSON object")]
    public void Entry_Unreadable_LeavesItsNeighbour(string entry, string reason)
    {
        var parsed = Parse($$"""{"measurements": [{{entry}}, {"Region": "b", "Indicator": "x", "Year": 2001, "Value": 0}]}""");

        Assert.Equal(0, Assert.Single(parsed.Unreadable).Index);
        Assert.Contains(reason, parsed.Unreadable[0].Reason);
        Assert.Equal(new Measurement("b", "x", 2001, 0), parsed.Submission.Measurements[1]);
    }

    [Theory]
    [InlineData("2018-08-16")]
    [InlineData("2018-08-16T00:00:00")]
    [InlineData("2018-08-16T00:00:00.000000000Z")]
    [InlineData("2018-08-16 02:00:00+02:00")]
    public void Time_WithoutAnOffset_IsUtc(string text) =>
        Assert.Equal(new DateTimeOffset(2018, 8, 16, 0, 0, 0, TimeSpan.Zero), SubmissionParser.ParseTime("time", text));

    [Fact]
    public void BrokenBody_KeepsTheIdBeforeTheDamage() =>
        Assert.Equal("a", Parse("""{"regions": [{"id": "b"}], "id": "a", "measurements": [{""").Submission.Id);

    [Fact]
    public void DamagedBodies_NeverThrow()
    {
        var random = new Random(3);
        var refused = Enumerable.Range(0, 3000).Count(_ =>
        {
            var body = Encoding.UTF8.GetBytes(Whole);
            body[random.Next(body.Length)] = (byte)random.Next(256);
            return SubmissionParser.Parse(body) is { Error: not null } or { Unreadable: [_, ..] };
        });

        Assert.InRange(refused, 1500, 3000);
    }

    private static ParsedSubmission Parse(string body) => SubmissionParser.Parse(Encoding.UTF8.GetBytes(body));
}
