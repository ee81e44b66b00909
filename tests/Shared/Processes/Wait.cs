namespace Forecaster.Tests;

internal static class Wait
{
    /// <summary>Long enough for a slow, busy machine. It bounds a failure, and is no measure of speed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <param name="seen">Says what there was instead, for a failure's message.</param>
    public static async Task UntilAsync(string what, Func<Task<bool>> condition, TimeSpan? patience = null, Func<string>? seen = null)
    {
        for (var deadline = DateTime.UtcNow + (patience ?? Patience); !await condition(); await Task.Delay(100))
        {
            if (DateTime.UtcNow > deadline)
            {
                Assert.Fail($"Gave up waiting until {what}.\n{seen?.Invoke()}");
            }
        }
    }

    public static Task UntilAsync(string what, Func<bool> condition) => UntilAsync(what, () => Task.FromResult(condition()));
}
