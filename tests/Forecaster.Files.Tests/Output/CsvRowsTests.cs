using Forecaster.Files.Output;
using nietras.SeparatedValues;

namespace Forecaster.Files.Tests.Output;

public class CsvRowsTests
{
    [Fact]
    public void Write_AnotherParserReadsTheSameCells()
    {
        var random = new Random(1);
        object? Cell() => random.Next(6) switch
        {
            0 => null,
            1 => random.Next(int.MinValue, int.MaxValue),
            2 => random.NextInt64(long.MinValue, long.MaxValue),
            3 => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)),
            4 => new string('é', random.Next(3000)),
            _ => random.GetString("ab ,\"\r\n;", random.Next(6)).Insert(0, "x"),
        };
        var rows = Enumerable.Range(0, 500).Select(_ => new[] { Cell(), Cell(), Cell() }).ToList();
        var text = new StringWriter();

        new Rows(["a", "b", "c"], rows).Write(text, RowFormat.Csv);

        using var reader = Sep.New(',').Reader(o => o with { Unescape = true }).FromText(text.ToString());
        Assert.Equal(rows.Select(row => Array.ConvertAll(row, Rows.Text)), reader.Enumerate(row => row["a", "b", "c"].ToStringsArray()));
    }
}
