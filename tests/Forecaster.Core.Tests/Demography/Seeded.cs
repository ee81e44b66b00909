using CsCheck;

namespace Forecaster.Core.Tests.Demography;

internal static class Seeded
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(this Gen<T> gen, int cases, Action<T> assert)
    {
        var random = new PCG(1, 1);
        Assert.All(Enumerable.Range(0, cases), _ => assert(gen.Generate(random, null, out var _)));
    }
}
