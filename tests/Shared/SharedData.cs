namespace Forecaster.Tests;

/// <summary>Real panels, office files and age tables, which belong to their publishers and are kept outside the repository.</summary>
internal static class SharedData
{
    private const string Setting = "FORECASTER_SHARED";

    /// <summary>The full path of a file such as <c>panels/world-population.csv</c>. Skips the test where the folder is not set.</summary>
    public static string File(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable(Setting);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"The shared data are absent: set {Setting} to their folder.");
        return Path.GetFullPath(Path.Combine(folder, relativePath), Repository.Root);
    }
}
