using System.Text;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Tests;

/// <summary>Reads a test's own small file. Counts are written as <c>region indicator year value</c>, then what else they have.</summary>
internal static class Reading
{
    public static ReadOptions None { get; } = new(2027);

    public static ReadOptions Population { get; } = None with { Indicator = "population" };

    public static List<Submission> Parts(byte[] bytes, ReadOptions? options = null) =>
        With(bytes, options, file => file.Submissions().ToList());

    public static FileSummary Summary(string text, ReadOptions? options = null) =>
        With(Encoding.UTF8.GetBytes(text), options, file => file.Summary());

    public static string Counts(string text, ReadOptions? options = null) => Counts(Encoding.UTF8.GetBytes(text), options);

    public static string Counts(byte[] bytes, ReadOptions? options = null) => string.Join(
        "; ",
        from submission in Parts(bytes, options)
        from m in submission.Measurements
        let name = submission.Regions.FirstOrDefault(region => region.Region == m.Region)?.Name
        let parts = new[]
        {
            name is null ? m.Region : $"{m.Region}={name}", m.Indicator == "population" ? null : m.Indicator, m.Sex?.ToWord(), m.Age,
            $"{m.Year}",
            m.Value is { } value ? UserText.Number(value) : null, m.Status == MeasurementStatus.Final ? null : m.Status.ToWord(),
        }
        select string.Join(' ', parts.OfType<string>()));

    public static string Refusal(string text, ReadOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions? options = null) =>
        Assert.Throws<InputException>(() => Counts(bytes, options)).Message;

    private static T With<T>(byte[] bytes, ReadOptions? options, Func<CountFile, T> read)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["upload"], bytes);
        return read(new CountFile(folder["upload"], options ?? None) { Name = "file" });
    }
}
