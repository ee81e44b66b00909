namespace Forecaster.Tests;

internal static class Wait
{
    /// <summary>Long enough for a slow, busy machine. It bounds a failure, and is no measure of speed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    public static async Task UntilAsync(string what, Func<Task<bool>> condition, TimeSpan? patience = null)
    {
        for (var deadline = DateTime.UtcNow + (patience ?? Patience); !await condition(); await Task.Delay(100))
        {
            Assert.True(DateTime.UtcNow < deadline, $"Gave up waiting until {what}.");
        }
    }

    public static Task UntilAsync(string what, Func<bool> condition) => UntilAsync(what, () => Task.FromResult(condition()));
}
