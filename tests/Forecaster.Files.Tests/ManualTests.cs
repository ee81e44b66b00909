using static Forecaster.Files.Tests.Reading;

namespace Forecaster.Files.Tests;

public class ManualTests
{
    [Fact]
    public void Layouts_ReadAsDescribed()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "files.md")).ReplaceLineEndings("\n");
        var examples = page.Split("```csv\n").Skip(1).Select(rest => rest.Split("```")[0]);
        const string Jember = "Jember 2019 2450668; Jember 2020 2536729";

        Assert.Equal(
            [
                "3509 2019 2450668; 3509 tb-cases 2019 4270",
                "3509=Jember 2019 2450668; 3510=Banyuwangi 2019 1613991",
                "Jember 2019 2450700; Jember 2020 2536700 provisional; Banyuwangi 2019 1614000",
                "Jember 2019 2450668; Banyuwangi 2019 1613991; Jember 2020 2536729; Banyuwangi 2020 1708114",
                "Jember 2019 2450700; Jember tb-cases 2019 4270; Jember 2020 2536700",
                Jember,
                "Ajung male 2020 41500; Ajung female 2020 42100; Ajung 2020 83600",
                $"{Jember}; Banyuwangi 2019 1613991; Banyuwangi 2020 1708114",
            ],
            examples.Select(text => Counts(
                text,
                text.StartsWith("Tahun", StringComparison.Ordinal) ? None with { Region = "Jember" }
                    : text.StartsWith("year", StringComparison.Ordinal) ? Population with { Region = "Jember" }
                    : None)));
    }
}
