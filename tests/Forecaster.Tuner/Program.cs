using System.CommandLine;
using System.Globalization;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Tuner;
using MathNet.Numerics.LinearAlgebra;
using nietras.SeparatedValues;

// A pull towards the middle of each range, which settles the constants that the panels say little about.
const double Ridge = 1e-4;
const int Rounds = 15;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var lists = new Argument<FileInfo[]>("LIST")
{
    Description = "A CSV file with the columns panel and origins (years with spaces between). Each panel is a tidy PANEL.csv beside it. "
        + "A column counts may name another file. One that has test in a column use is passed over.",
    Arity = ArgumentArity.OneOrMore,
}.AcceptExistingOnly();
var leaveOut = new Option<bool>("--leave-out") { Description = "Score each panel with constants tuned on the others of its kind." };
var families = new Option<bool>("--families") { Description = "Take each panel as one family, and choose the constants for families." };
var far = new Option<bool>("--far") { Description = "Choose the constants for people ten years ahead and more, and for censuses." };
var command = new RootCommand("Prints the constants of auto that suit the panels best.") { lists, leaveOut, families, far };
command.SetAction(parsed =>
{
    var panels = parsed.GetRequiredValue(lists).SelectMany(Read).DistinctBy(panel => panel.Name).ToList();
    if (parsed.GetValue(far))
    {
        var longOnes = panels.Where(panel => panel.IsPeople).Select(panel => new FarPanel(panel)).Where(one => one.IsLongEnough).ToList();
        Console.WriteLine(string.Join('\n', parsed.GetValue(leaveOut) ? FarSearch.LeftOut(longOnes) : FarSearch.Tuned(longOnes)));
        return;
    }

    foreach (var kind in panels.GroupBy(panel => panel.IsPeople))
    {
        Console.WriteLine(kind.Key ? nameof(AutoConstants.People) : nameof(AutoConstants.Cases));
        List<FamilyPanel> asFamilies = parsed.GetValue(families) ? [.. kind.Select(panel => new FamilyPanel(panel))] : [];
        var lines = (parsed.GetValue(families), parsed.GetValue(leaveOut)) switch
        {
            (true, true) => FamilySearch.LeftOut(asFamilies),
            (true, false) => FamilySearch.Tuned(asFamilies),
            (false, true) => kind.Select(panel => LeftOut(panel, kind)),
            (false, false) => Knob.Describe(Tune([.. kind])),
        };
        foreach (var line in lines)
        {
            Console.WriteLine(line);
        }
    }
});
return command.Parse(args).Invoke();

static List<Panel> Read(FileInfo list)
{
    using var reader = Sep.Reader().FromFile(list.FullName);
    var (hasUse, hasCounts) = (reader.Header.ColNames.Contains("use"), reader.Header.ColNames.Contains("counts"));
    var rows = reader.Enumerate(row => (
        File: hasCounts ? row["counts"].ToString() : $"{row["panel"].ToString()}.csv",
        Origins: row["origins"].ToString(),
        IsTest: hasUse && row["use"].ToString() == "test"));
    return
    [
        .. rows.Where(row => !row.IsTest).Select(row => new Panel(
            new FileInfo(Path.Combine(list.DirectoryName ?? "", row.File)),
            row.Origins.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse).ToHashSet())),
    ];
}

static AutoConstants Tune(List<Panel> panels)
{
    // Far from the answer the bounds on coverage outweigh all else, and would lead the search into a poor valley.
    var rough = Search.Minimum(point => Loss(point, bounded: false), Knob.Start, Rounds);
    return Knob.Constants(Search.Minimum(point => Loss(point, bounded: true), rough, Rounds));

    double Loss(Vector<double> point, bool bounded) =>
        panels.Average(panel => panel.Loss(Knob.Constants(point), bounded)) + (Ridge * (point * point));
}

static string LeftOut(Panel panel, IEnumerable<Panel> kind)
{
    if (kind.Except([panel]).ToList() is not [_, ..] others)
    {
        return $"{panel.Name}: there is no other panel to tune on";
    }

    var model = new AutoModel(panel.Indicator, Tune(others));
    var (listed, every) = (panel.AtListedOrigins(model), panel.AtEveryOrigin(model));
    var cost = every.LogWis / panel.AtEveryOrigin(ModelCatalog.Default.For(panel.Indicator)).LogWis;
    return $"{panel.Name}: at every origin {Figures(every)}, and logWis is {cost:F3} of the built-in constants'"
        + (listed.Forecasts > 0 ? $"; at its listed origins {Figures(listed)}" : "");
}

static string Figures(Score score) =>
    $"logMae {score.LogMae:F4}, logWis {score.LogWis:F4}, covered {score.Cover80:F1}% and {score.Cover95:F1}%";
