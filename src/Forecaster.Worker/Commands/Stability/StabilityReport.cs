using System.Numerics;
using System.Text.Json;
using Forecaster.Core.Models.Filariasis;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;
using static System.FormattableString;

namespace Forecaster.Worker.Commands.Stability;

/// <summary>What <c>stability</c> prints, in each format.</summary>
/// <param name="trajectory">Null where none was asked for.</param>
internal sealed class StabilityReport(FilariasisRates rates, IReadOnlyList<Trajectory.Point>? trajectory)
{
    private static readonly string[] Compartments = ["carriers", "chronic", "infectedMosquitoes"];

    private readonly IReadOnlyList<Equilibrium> equilibria = Equilibrium.All(rates);

    /// <summary>The bites at which the reproduction number is 1. Null where no number of bites passes the disease on.</summary>
    private double? ThresholdBites => 1 / (rates with { B = 1 }).ReproductionNumber is var bites && double.IsFinite(bites) ? bites : null;

    private Rows Scenarios => new(
        ["change", "b", "n", "Rv", "reproductionNumber", "verdict", .. Compartments],
        from scenario in ((string Change, FilariasisRates Rates)[])
        [
            ("none", rates),
            ("twice the screening", rates with { N = 2 * rates.N }),
            ("a quarter fewer bites", rates with { B = 0.75 * rates.B }),
            ("half the bites", rates with { B = rates.B / 2 }),
            ("half the mosquitoes", rates with { Rv = rates.Rv / 2 }),
        ]
        let changed = scenario.Rates
        let end = Equilibrium.All(changed)[^1]
        select new object?[]
        {
            scenario.Change, changed.B, changed.N, changed.Rv, changed.ReproductionNumber, Verdict.Of(changed.ReproductionNumber),
            end.Carriers, end.Chronic, end.InfectedMosquitoes,
        });

    private Rows? Course => trajectory is null
        ? null
        : new(
            ["year", .. Compartments],
            trajectory.Select((at, year) => new object?[] { year, at.Carriers, at.Chronic, at.InfectedMosquitoes }));

    public void WriteText(TextWriter output)
    {
        var number = rates.ReproductionNumber;
        output.WriteLine(Invariant($"The reproduction number is {number:0.000000}, so filariasis {Verdict.Of(number)}."));
        output.WriteLine(Advice());
        Section(
            Invariant($"Equilibria, among {rates.People:0.#} people and {rates.Mosquitoes:0.#} mosquitoes"),
            PerEquilibrium([.. Compartments, "stable"], at => [at.Carriers, at.Chronic, at.InfectedMosquitoes, at.IsStable]));
        Section(
            "Eigenvalues of the Jacobian; stable where every real part is below 0",
            PerEquilibrium(["eigenvalues"], at => [string.Join(", ", at.Eigenvalues.Where(root => root.Imaginary >= 0).Select(Text))]));
        Section(
            "Routh–Hurwitz, for λ³ + a1 λ² + a2 λ + a3; stable where all three and the margin a1 a2 − a3 are above 0",
            PerEquilibrium(["a1", "a2", "a3", "margin", "holds"], at => [.. Conditions(at.RouthHurwitz), at.RouthHurwitz.Holds]));
        Section("Where the disease settles after a change", Scenarios);
        if (Course is { } course)
        {
            Section("Trajectory", course);
        }

        void Section(string title, Rows rows)
        {
            output.WriteLine($"\n{title}");
            rows.Write(output, RowFormat.Table);
        }
    }

    /// <summary>CSV holds one table: the trajectory if there is one, and else the equilibria.</summary>
    public void WriteCsv(TextWriter output) => (Course ?? PerEquilibrium(
        [
            .. Compartments, "stable", "reproductionNumber", "a1", "a2", "a3", "margin",
            "real1", "imaginary1", "real2", "imaginary2", "real3", "imaginary3",
        ],
        at =>
        [
            at.Carriers, at.Chronic, at.InfectedMosquitoes, at.IsStable, rates.ReproductionNumber, .. Conditions(at.RouthHurwitz),
            .. at.Eigenvalues.SelectMany(root => new object?[] { root.Real, root.Imaginary }),
        ])).Write(output, RowFormat.Csv);

    public void WriteJson(TextWriter output)
    {
        var report = new
        {
            rates.ReproductionNumber,
            Verdict = Verdict.Of(rates.ReproductionNumber),
            ThresholdBites,
            Parameters = FilariasisRates.Parameters.Zip(rates.Values()).ToDictionary(pair => pair.First.Name, pair => pair.Second),
            rates.People,
            rates.Mosquitoes,
            Equilibria = equilibria.Select(at => new
            {
                Kind = KindOf(at),
                at.Carriers,
                at.Chronic,
                at.InfectedMosquitoes,
                Stable = at.IsStable,
                Eigenvalues = at.Eigenvalues.Select(root => new { root.Real, root.Imaginary }),
                at.RouthHurwitz,
            }),
            Scenarios = Objects(Scenarios),
            Trajectory = Objects(Course),
        };
        output.WriteLine(JsonSerializer.Serialize(report, MessageJson.Indented));

        static IEnumerable<object>? Objects(Rows? rows) =>
            rows?.Values.Select(row => rows.Columns.Zip(row).ToDictionary(cell => cell.First, cell => cell.Second));
    }

    private static string KindOf(Equilibrium equilibrium) => equilibrium.IsEndemic ? "endemic" : "disease-free";

    private static object?[] Conditions(RouthHurwitz test) => [test.A1, test.A2, test.A3, test.Margin];

    private static string Text(Complex root) =>
        root.Imaginary == 0 ? Invariant($"{root.Real:G8}") : Invariant($"{root.Real:G8} ± {root.Imaginary:G8}i");

    private Rows PerEquilibrium(string[] columns, Func<Equilibrium, object?[]> cells) =>
        new(["kind", .. columns], equilibria.Select(at => (object?[])[KindOf(at), .. cells(at)]));

    private string Advice() => (ThresholdBites, rates.ReproductionNumber) switch
    {
        (null, _) => "No number of bites passes it on, and there is no endemic equilibrium.",
        ({ } bites, > 1 and var number) =>
            Invariant($"It dies out below {bites:G4} bites a year, a cut of {100 * (1 - (1 / number)):0.#}%, ")
            + Invariant($"or with {100 * (1 - (1 / (number * number))):0.#}% fewer mosquitoes.\n")
            + "More screening lowers the level at which it settles but cannot end it, since screening stops with the chronic cases.",
        ({ } bites, _) =>
            Invariant($"There is no endemic equilibrium. It would persist above {bites:G4} bites a year, whatever the screening."),
    };
}
