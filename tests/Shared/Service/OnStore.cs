namespace Forecaster.Tests;

/// <summary>The base of a suite that runs once on each database, with a new store and a worker for each test.</summary>
public abstract class OnStore(StoreKind kind) : IAsyncLifetime
{
    protected StoreKind Kind { get; } = kind;

    private protected TestStore Store { get; private set; } = null!;

    private protected TestWorker Worker { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Store = await TestStore.CreateAsync(Kind);
        Worker = new TestWorker(Store);
    }

    public async ValueTask DisposeAsync()
    {
        // Both are null where the test was skipped.
        Worker?.Dispose();
        await (Store?.DisposeAsync() ?? ValueTask.CompletedTask);
        GC.SuppressFinalize(this);
    }
}
