using System.Text;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Tests.Tables;

public class LargeFileTests
{
    /// <summary>A line with a quote is cut into cells by other code than one without.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("\"")]
    public void Tidy_GivesWhatWasWritten(string quote)
    {
        var random = new Random(1);
        var written = Enumerable.Range(0, 60_000).Select(i => Any(random, i)).ToList();
        var lines = written.Select(m => string.Join(
            ',',
            new object?[] { m.Region, m.Indicator, m.Year, m.Value, m.Sex?.ToWord(), m.Age, m.Status.ToWord(), m.StandardError }
                .Select(cell => $"{quote}{new string(' ', random.Next(2))}{cell}{new string('\u00A0', random.Next(2))}{quote}")));
        var file = $"region,indicator,year,value,sex,age,status,standardError\n{string.Join("\r\n", lines)}";

        var parts = Reading.Parts(Encoding.UTF8.GetBytes(file));

        Assert.Equal([Limits.SubmissionEntries, 10_000], parts.Select(part => part.Measurements.Count));
        Assert.True(written.SequenceEqual(parts.SelectMany(part => part.Measurements)));
    }

    [Theory]
    [InlineData("Gießen", "GIESSEN")]
    [InlineData("Ｊember", "jember")]
    [InlineData("Évora", "e\u0301vora")]
    public void TwoSpellings_AreOneRegion(string first, string second) =>
        Assert.Contains("more than one value", Reading.Refusal($"region,indicator,year,value\n{first},x,2020,1\n{second},x,2020,2"));

    private static Measurement Any(Random random, int index)
    {
        var status = (MeasurementStatus)random.Next(5);
        var value = status == MeasurementStatus.Withdrawn ? default(double?) : random.NextInt64(1_000_000_000_000);
        return new($"R{index / 30}", random.Next(2) == 0 ? "population" : "x", 1990 + (index % 30), value)
        {
            Sex = random.Next(3) == 0 ? null : (Sex)random.Next(2),
            Age = random.Next(2) == 0 ? null : "0-4",
            StandardError = value is null || random.Next(2) == 0 ? null : random.Next(100),
            Status = status,
        };
    }
}
