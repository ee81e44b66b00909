using Forecaster.Core.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.History;

/// <summary>The spectral norm of a state's covariance. Where a model runs several filters, it is the largest of theirs.</summary>
internal static class CovarianceNorm
{
    /// <returns>Null where the filter has not started.</returns>
    public static double? Of(Model model, ModelState state) =>
        Blocks(state.Mean.Length, [.. model.Covariances(state)]).Max(block => (double?)Norm(block));

    private static Matrix<double> Square(int size, double[] values, int start) =>
        Matrix<double>.Build.Dense(size, size, values[start..(start + (size * size))]);

    private static double Norm(Matrix<double> p) => p.Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Magnitude);

    private static IEnumerable<Matrix<double>> Blocks(int states, double[] values)
    {
        if (states % 3 == 0 && values.Length == 2 * states)
        {
            return BankBlocks(states / 3, values);
        }

        // Any other model stores whole matrices one after another. Their sizes are not stored, but each is exactly symmetric, so the next
        // one is the largest symmetric square that starts there.
        var blocks = new List<Matrix<double>>();
        for (var start = 0; states > 0 && start < values.Length;)
        {
            var largest = Math.Min(states, (int)Math.Sqrt(values.Length - start));
            var block = Enumerable.Range(1, largest).Reverse().Select(size => Square(size, values, start)).First(p => p.IsSymmetric());
            blocks.Add(block);
            (states, start) = (states - block.RowCount, start + (block.RowCount * block.RowCount));
        }

        return blocks;
    }

    // The auto model's bank of three-state filters stores one row for each entry of the upper triangle, with one number in it for each
    // filter.
    private static IEnumerable<Matrix<double>> BankBlocks(int members, double[] values)
    {
        int[] rows = [0, 1, 2, 1, 3, 4, 2, 4, 5];
        return Enumerable.Range(0, members).Select(member => Square(3, Array.ConvertAll(rows, row => values[(row * members) + member]), 0));
    }
}
