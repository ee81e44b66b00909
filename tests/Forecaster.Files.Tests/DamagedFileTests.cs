using System.Text;
using Forecaster.Core;
using Forecaster.Core.Submissions;
using Forecaster.Files.Tests.Cells;
using Forecaster.Files.Tests.Cubes;
using Forecaster.Files.Tests.Json;
using Forecaster.Files.Tests.Tables;

namespace Forecaster.Files.Tests;

public class DamagedFileTests
{
    private const int Trials = 3000;

    private static readonly string[] Splinters =
    [
        "\"", ",", ";", "\t", "\n", "\r", "\0", "=", "-", ".", ":", "\\", "{", "[", "}", "(", " ", "2020", "1e999", "0",
        "99999999999999999999", "Total",
        "year", "value", "Male", "null", "\\ud800", "&#xFFFE;", "\uFFFF", "٣", "ß", "*", ",,", "\n\n", "x",
    ];

    private static readonly string Sheet =
        Workbooks.Sheet([["Population"], ["Region", 2019, 2020], ["A", 1, 2.5], [null, "..", 4]], "A3:A4");

    private static readonly byte[][] Originals =
    [
        .. LayoutTests.Layouts.Concat(LayoutTests.Exchanges).Select(row => Encoding.UTF8.GetBytes(row.Data.Item1)),
        .. Enumerable.Repeat<byte[][]>(
            [
                Encoding.UTF8.GetBytes(CubeTests.JsonStat), Encoding.UTF8.GetBytes(CubeTests.PcAxis),
                Encoding.UTF8.GetBytes(SubmissionFileTests.Submission), Workbooks.Xlsx(("S", Sheet)),
                .. new[] { ObservationTests.GenericXml, ObservationTests.FlatXml, ObservationTests.FlatJson, ObservationTests.Dhis2 }
                    .Select(Encoding.UTF8.GetBytes),
                Workbooks.Xls([["Region", 2020], ["A", 1]]),
                """[{"region":"A","year":2020,"value":1}]"""u8.ToArray(), Encoding.Unicode.GetBytes("\uFEFFRegion\t2020\nA\t1"),
            ],
            4).SelectMany(files => files),
    ];

    private static readonly ReadOptions[] Options =
    [
        Reading.None,
        Reading.Population with { Region = "R", Year = 2020 },
        Reading.Population with { SkipUnreadable = true, Scale = 1000, NumberRepeats = true },
        Reading.Population with { Sum = ["2"], Where = ["1=A"] },
        Reading.Population with { Sum = ["columns", "sex"], RegionColumns = ["1"], SkipUnreadable = true },
        Reading.Population with { Columns = ["3=x"], YearColumn = "2", Rows = [(2, 9)] },
    ];

    /// <summary>The time limit is there to turn a hang into a failure.</summary>
    [Fact(Timeout = 600_000)]
    public Task Read_GivesValidCountsOrAMessage() => Task.Run(() =>
    {
        for (var seed = 0; seed < Trials; seed++)
        {
            var random = new Random(seed);
            var bytes = seed % 20 == 0
                ? Workbooks.Xlsx(("S", Encoding.UTF8.GetString(Damaged(Encoding.UTF8.GetBytes(Sheet), random))))
                : Damaged(Originals[random.Next(Originals.Length)], random);
            var fault = Record.Exception(() => Assert.All(
                Reading.Parts(bytes, Options[random.Next(Options.Length)]),
                submission => Assert.Empty(SubmissionChecker.Check(submission, Reading.None.LastYear).Rejected)));
            Assert.True(
                fault is null || (fault is InputException && fault.Message.StartsWith("file", StringComparison.Ordinal)),
                $"Seed {seed}: {fault}\n{Encoding.UTF8.GetString(bytes)}");
        }
    }, TestContext.Current.CancellationToken);

    private static byte[] Damaged(byte[] bytes, Random random)
    {
        for (var blows = random.Next(1, 4); blows > 0 && bytes.Length > 0; blows--)
        {
            var at = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + random.Next(1, 12));
            var splinter = Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);
            bytes = random.Next(6) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                4 => [.. bytes[..at], .. splinter, .. bytes[end..]],
                _ => [.. bytes[..at], .. splinter, .. bytes[at..]],
            };
        }

        return bytes;
    }
}
