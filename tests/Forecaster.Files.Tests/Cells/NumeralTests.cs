using Forecaster.Files.Cells;

namespace Forecaster.Files.Tests.Cells;

public class NumeralTests
{
    private const double No = double.NaN;

    [Theory]
    [InlineData("2062843", 2062843, 2062843)]
    [InlineData("2.062.843", No, 2062843)]
    [InlineData("2,062,843", 2062843, No)]
    [InlineData("2 062 843", 2062843, 2062843)]
    [InlineData("2\u202F062\u00A0843", 2062843, 2062843)]
    [InlineData("2'062'843", 2062843, 2062843)]
    [InlineData("20,62,843", 2062843, No)]
    [InlineData("1.234", 1.234, 1234)]
    [InlineData("1,234", 1234, 1.234)]
    [InlineData("0.012", 0.012, No)]
    [InlineData("1234.567", 1234.567, No)]
    [InlineData("1 234,567", No, 1234.567)]
    [InlineData("1.234,5", No, 1234.5)]
    [InlineData("2.062843E+06", 2062843, No)]
    [InlineData("−５", -5, -5)]
    [InlineData("１，２３４．５", 1234.5, No)]
    [InlineData("１．２３４", 1.234, 1234)]
    [InlineData("31.12.1958", No, No)]
    [InlineData("12 34", No, No)]
    [InlineData("1,234 567", No, No)]
    [InlineData("0-4", No, No)]
    [InlineData("Infinity", No, No)]
    [InlineData("-", No, No)]
    [InlineData("", No, No)]
    public void Of_BothReadings(string text, double withPoint, double withComma) =>
        Assert.Equal(new(withPoint, withComma), Numeral.Of(text));
}
