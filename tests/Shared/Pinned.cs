namespace Forecaster.Tests;

/// <summary>A list, kept in the repository, of what users' programs may rely on. Lines are added to it, and never taken away.</summary>
internal static class Pinned
{
    public static void AssertSame(string name, IEnumerable<string> present)
    {
        var (pinned, lines) = (File.ReadAllLines(Path.Combine(Repository.Root, "tests", "Pinned", name)), present.ToList());
        Assert.All(pinned.Except(lines), line => Assert.Fail($"Users may rely on this, and it is gone: {line}"));
        var added = lines.Except(pinned).Order(StringComparer.Ordinal).ToList();
        Assert.True(added is [], $"Add these to tests/Pinned/{name}:\n{string.Join('\n', added)}");
    }
}
