using System.Net.Sockets;
using System.Text;

namespace Forecaster.Worker.Tests.EndToEnd;

public class SystemdTests
{
    [Fact]
    public async Task UnderSystemd_TheServiceSaysWhenItHasStarted()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has systemd.");
        using var folder = new TempFolder();
        using var notices = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        notices.Bind(new UnixDomainSocketEndPoint(folder["notify"]));

        // .NET knows systemd by the name of the parent process, so a shell takes that name.
        File.CreateSymbolicLink(folder["systemd"], "/bin/sh");
        string[] serve = [ServiceProcess.Program, "serve", "--data", folder["data"], "--urls", "http://127.0.0.1:0"];
        var environment = new Dictionary<string, string> { ["NOTIFY_SOCKET"] = folder["notify"] };
        using var parent = new ChildProcess(folder["systemd"], ["-c", "dotnet \"$@\"; exit", "sh", .. serve], environment);

        var notice = new byte[64];
        var length = await notices.ReceiveAsync(notice).WaitAsync(Wait.Patience);
        Assert.Equal("READY=1", Encoding.ASCII.GetString(notice, 0, length));
    }
}
