using Forecaster.Core;

namespace Forecaster.Files.Tests.Tables;

public class RandomTableTests
{
    private const int Tables = 400;

    [Fact]
    public void RandomTable_IsReadRightly_OrRefused()
    {
        var (misread, refused) = (new List<string>(), new List<string>());
        for (var seed = 0; seed < Tables; seed++)
        {
            var table = new RandomTable(seed);
            var text = table.Text();
            try
            {
                var read = Read(table, text).Split("; ");
                if (!read.Order().SequenceEqual(table.Expected.Order()))
                {
                    var (extra, lost) = (read.Except(table.Expected).FirstOrDefault(), table.Expected.Except(read).FirstOrDefault());
                    misread.Add($"Seed {seed} gave '{extra}' and lost '{lost}':\n{text}");
                }
            }
            catch (InputException exception)
            {
                refused.Add($"Seed {seed}: {exception.Message}\n{text}");
            }
        }

        Assert.True(misread is [], $"{misread.Count} were misread. {misread.FirstOrDefault()}");

        // Refusing everything would never misread.
        Assert.True(refused.Count < Tables / 50, $"{refused.Count} were refused. {refused.FirstOrDefault()}");
    }

    private static string Read(RandomTable table, string text)
    {
        try
        {
            return Reading.Counts(text, table.Options);
        }
        catch (InputException exception) when (exception.Message.Contains("--decimal", StringComparison.Ordinal))
        {
            return Reading.Counts(text, table.Options with { DecimalMark = table.DecimalMark });
        }
    }
}
