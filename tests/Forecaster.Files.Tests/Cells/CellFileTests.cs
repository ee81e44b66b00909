using System.IO.Compression;
using System.Text;
using Forecaster.Core;
using Forecaster.Files.Cells;

namespace Forecaster.Files.Tests.Cells;

public sealed class CellFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a,b\nx,1.5\n", "a|b/x|1.5")]
    [InlineData("Title, long\r\n\r\na;b\r\nx;1,5\r\ny;2,5", "Title, long/a|b/x|1,5/y|2,5")]
    [InlineData("a\tb\rKorea, Rep.\t2\r", "a|b/Korea, Rep.|2")]
    [InlineData("sep=;\na;b\n1,5;2\n", "a|b/1,5|2")]
    [InlineData("a, b\n \"x, \"\"y\"\"\" , =\"007\"\n", "a|b/x, \"y\"|007")]
    [InlineData("a   b\n\"x y\"  2\nz   3\n", "a|b/x y|2/z|3")]
    [InlineData("a,b\n\"two\nlines\",1\n", "a|b/two\nlines|1")]
    public void Open_Separators(string text, string cells) => Assert.Equal(cells, Cells(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("cp1252", false)]
    public void Open_Encodings(string name, bool marked)
    {
        var encoding = TextEncodings.Named(name)!;
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("län;år\nSkåne;2020\n")];
        Assert.Equal("län|år/Skåne|2020", Cells(bytes));
    }

    [Theory]
    [InlineData("windows-1250", "Małopolskie")]
    [InlineData("windows-1250", "Třebíč a Plzeň a Šumperk")]
    [InlineData("windows-1251", "Москва")]
    [InlineData("windows-1254", "Eskişehir")]
    public void Open_CodePageThatIsNotWestern(string name, string place)
    {
        var encoding = TextEncodings.Named(name)!;
        var bytes = encoding.GetBytes($"a;b\n{place};1\n");
        Assert.Contains($"--encoding {name}  (reads '{place}'", Assert.Throws<InputException>(() => Cells(bytes)).Message);
        Assert.Equal($"a|b/{place}|1", Cells(bytes, encoding));
    }

    [Fact]
    public void Open_StrayQuotesWouldSwallowLines() => Assert.Contains(
        "line 2, column 3: a quote is left open",
        Assert.Throws<InputException>(() => Cells("a,b,note\nx,1,5\" pipe\ny,2,\nz,3,6\" pipe\n"u8.ToArray())).Message);

    [Fact]
    public void Open_LineNumbers() =>
        Assert.Equal(
            [1, 2, 5, 6], Open(folder.Write("file", "a,b\r\n\"x\r\ny\",1\r\n\r\nz,2\r\nw,3"))[0].Rows.Select(row => row.Line));

    [Fact]
    public void Open_Gzip()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write("a,b\nx,1\n"u8);
        }

        Assert.Equal("a|b/x|1", Cells(packed.ToArray()));
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Cells(packed.ToArray()[..^9])).Message);
    }

    [Fact]
    public void Open_PastTheLimit()
    {
        using (var file = File.Create(folder["large"]))
        {
            file.SetLength(Limits.FileBytes + 1);
        }

        Assert.Contains("limit of 1 GB", Assert.Throws<InputException>(() => Open(folder["large"])).Message);
    }

    private string Cells(byte[] bytes, Encoding? encoding = null)
    {
        File.WriteAllBytes(folder["file"], bytes);
        return string.Join('/', Open(folder["file"], encoding)[0].Rows.Select(row => string.Join('|', row.Texts())));
    }

    private static IReadOnlyList<Sheet> Open(string path, Encoding? encoding = null) =>
        CellFile.Open(FileBytes.Of(path), Reading.None with { Encoding = encoding });
}
