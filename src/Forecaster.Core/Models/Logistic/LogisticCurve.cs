namespace Forecaster.Core.Models.Logistic;

/// <summary>Theta-logistic growth, dN/dt = r N (1 − (N/K)^θ), with rate r and carrying capacity K, as in Agustin (2019).</summary>
/// <param name="Theta">How crowding slows growth: 1 for the linear model, 2 for the parabolic.</param>
internal sealed record LogisticCurve(int Theta)
{
    /// <summary>The thesis allows each person 100 m².</summary>
    public const double PeoplePerSquareKilometre = 10_000;

    public static LogisticCurve Linear { get; } = new(1);

    public static LogisticCurve Parabolic { get; } = new(2);

    /// <summary>Advances N by one year with a forward Euler step.</summary>
    public double Step(double N, double r, double K) => N + (r * N * (1 - Crowding(N, K)));

    /// <summary>The derivative of <see cref="Step"/> by N.</summary>
    public double StepDerivative(double N, double r, double K) => 1 + r - ((Theta + 1) * r * Crowding(N, K));

    /// <summary>The exact solution t years after N₀.</summary>
    public double ClosedForm(double N0, double r, double K, double t) =>
        K / Math.Pow(1 + (((1 / Crowding(N0, K)) - 1) * Math.Exp(-Theta * r * t)), 1.0 / Theta);

    /// <summary>The density dependence (N/K)^θ.</summary>
    public double Crowding(double N, double K) => Theta == 1 ? N / K : N / K * (N / K);
}
