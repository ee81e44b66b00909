using System.Text;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service.Ingestion;

namespace Forecaster.Service.Tests.Ingestion;

public class IncomingSubmissionTests
{
    private const int TooMany = Limits.SubmissionEntries + 1;

    private static readonly DateTimeOffset Now = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Body_PastALimit_IsTooLarge()
    {
        var longList = Encoding.UTF8.GetBytes($$"""{ "regions": [{{string.Join(',', Enumerable.Repeat("{}", TooMany))}}] }""");
        var manyBytes = new byte[Limits.SubmissionBytes + 1];

        Assert.Equal(new Refusal(RefusalKind.TooLarge, Limits.TooManyEntries), IncomingSubmission.From(longList, Now).Refusal);
        Assert.Equal(new Refusal(RefusalKind.TooLarge, Limits.TooManyBytes), IncomingSubmission.From(manyBytes, Now).Refusal);
    }

    [Fact]
    public void Submission_BuiltInCode_IsTooLargeAlike()
    {
        var submission = new Submission { Regions = [.. Enumerable.Repeat(new RegionDescription("a"), TooMany)] };

        Assert.Equal(new Refusal(RefusalKind.TooLarge, Limits.TooManyEntries), IncomingSubmission.From(submission, Now).Refusal);
    }

    [Theory]
    [InlineData("{")]
    [InlineData("{}")]
    public void Body_WithAnotherFault_IsInvalid(string body) =>
        Assert.Equal(RefusalKind.Invalid, IncomingSubmission.From(Encoding.UTF8.GetBytes(body), Now).Refusal?.Kind);
}
