using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;

namespace Forecaster.Worker.Commands.Reproduce;

internal static class RenewalReproduction
{
    private const double FemaleShare = 1_967_328.0 / 4_027_490;
    private const double PublishedRate = 0.015703;

    // Table III.3.2, for ages 10-14 to 45-49.
    private static readonly double[] PublishedPhi = [0.00205, 0.17265, 0.51983, 0.42250, 0.24328, 0.11627, 0.03173, 0.00182];

    // Dutch women in 1965: the printed terms of ψ for the same ages, and table III.2.1.
    private static readonly double[] DutchPhi = [0.0001, 0.0498, 0.3334, 0.4912, 0.3267, 0.1716, 0.055, 0.004];
    private static readonly (double Rate, double Psi)[] DutchPsi =
    [
        (-0.20, 1018.277), (-0.18, 491.867), (-0.16, 241.261), (-0.14, 120.220), (-0.12, 60.876), (-0.10, 31.330), (-0.08, 16.387),
        (-0.06, 8.710), (-0.04, 4.702), (-0.02, 2.577), (-0.010, 1.91870), (-0.008, 1.80951), (-0.006, 1.70678), (-0.004, 1.61012),
        (-0.002, 1.51914), (0, 1.43350), (0.002, 1.35288), (0.004, 1.27697), (0.006, 1.20548), (0.008, 1.13816), (0.010, 1.07474),
        (0.012, 1.01499), (0.014, 0.95870), (0.016, 0.90565), (0.018, 0.85565), (0.020, 0.80851), (0.04, 0.462), (0.06, 0.267),
        (0.08, 0.157), (0.10, 0.093),
    ];

    public static Reproduction Compute()
    {
        var table = Example();
        var phi = new NetMaternity(table);
        var dutch = new NetMaternity(DutchPhi.Select((daughters, i) => (12.5 + (5 * i), daughters)));
        var fertile = table.Rows.Where(row => row.NetMaternity > 0);
        return new Reproduction(
            "Chapter III of a Universitas Diponegoro thesis, after Keyfitz (1968): the renewal equation of population growth.",
            [
                new(
                    "Table III.3.2, net maternity",
                    [.. fertile.Zip(PublishedPhi, (row, published) => new Figure($"{row.Age}", published, row.NetMaternity))]),
                Moments(phi),
                Rates(phi, new RenewalEquation(table)),
                new(
                    "Table III.2.1, Dutch women in 1965",
                    [.. DutchPsi.Select(row => new Figure($"psi({UserText.Number(row.Rate)})", row.Psi, dutch.Psi(row.Rate)))]),
            ],
            [
                "The worked example is reproduced. The chapter rounds each term to five decimals before it sums them, which accounts for "
                + "the differences in the moments. It gives no complex root.",
                "Its table of ψ for Dutch women does not follow exactly from the terms that it prints: they differ by "
                + FormattableString.Invariant($"{100 * Gap(0):0.0}% at r = 0, and by {100 * Gap(-0.2):0.0}% at r = −0.2."),
            ]);

        double Gap(double r) => Math.Abs((dutch.Psi(r) / DutchPsi.Single(row => row.Rate == r).Psi) - 1);
    }

    private static AgeTable Example()
    {
        var rows = PublishedTable.Read("renewal-example.csv", row => row["age", "women", "births", "person_years"].ParseToArray<double>());
        var columns = new AgeColumns([.. rows.Select(row => new AgeGroup((int)row[0], (int)row[0] + 4))])
        {
            Women = [.. rows.Select(row => row[1])],
            Births = [.. rows.Select(row => row[2])],
            PersonYears = [.. rows.Select(row => row[3])],
        };
        return new AgeTable(columns, FemaleShare);
    }

    private static FigureTable Moments(NetMaternity phi) => new(
        "Moments of the net maternity function",
        [
            new("R0", 1.51013, phi.NetReproductionRate),
            new("R1", 40.06365, phi.Moment(1)),
            new("R2", 1117.76182, phi.Moment(2)),
            new("mean age", 26.53, phi.MeanAge),
            new("variance", 36.33, phi.Variance),
        ]);

    private static FigureTable Rates(NetMaternity phi, RenewalEquation equation) => new(
        "Roots of the characteristic equation",
        [
            new("r, first approximation", 0.015537, IntrinsicRate.FirstApproximation(phi)),
            new("r, quadratic approximation", 0.015706, IntrinsicRate.QuadraticApproximation(phi) ?? double.NaN),
            new("r, Coale's halving", PublishedRate, IntrinsicRate.Coale(phi).Rate),
            new("r, Newton-Raphson", PublishedRate, IntrinsicRate.NewtonRaphson(phi).Rate),
            new("r, iteration", PublishedRate, IntrinsicRate.Iteration(phi)?.Rate ?? double.NaN),
            new("first complex pair, real part", null, equation.Terms[1].Root.Real),
            new("first complex pair, imaginary part", null, equation.Terms[1].Root.Imaginary),
        ]);
}
