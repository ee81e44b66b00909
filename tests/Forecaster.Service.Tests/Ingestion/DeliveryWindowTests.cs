using Forecaster.Service.Ingestion;

namespace Forecaster.Service.Tests.Ingestion;

public class DeliveryWindowTests
{
    private const int Megabyte = 1 << 20;

    [Fact]
    public void Wide_ClosesAtItsBytes_AndTakesNothingAfter()
    {
        var window = new DeliveryWindow(widePrefetch: 1000, isWide: true);

        int[] sizes = [15 * Megabyte, 15 * Megabyte, 15 * Megabyte, 10];
        Assert.Equal([true, true, false, false], sizes.Select(size => window.TryAdmit(size, isRedelivered: false)));

        window.Release(15 * Megabyte);
        Assert.False(window.Closed.IsCompleted);
        window.Release(15 * Megabyte);
        Assert.True(window.Closed.IsCompleted);
        Assert.Equal(2, window.Next().Prefetch);
    }

    [Theory]
    [InlineData(100, false, 1000)]
    [InlineData(100, true, 2)]
    [InlineData(Megabyte, false, 2)]
    public void Narrow_WidensOnlyForSmallMessagesThatAreNew(int bytes, bool isRedelivered, int nextPrefetch)
    {
        var window = new DeliveryWindow(widePrefetch: 1000, isWide: false);

        for (var i = 0; i < 100 && window.TryAdmit(bytes, isRedelivered); i++)
        {
            window.Release(bytes);
        }

        Assert.Equal(nextPrefetch, window.Next().Prefetch);
    }
}
