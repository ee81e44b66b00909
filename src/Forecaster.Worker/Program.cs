using Forecaster.Worker.Commands;
using Forecaster.Worker.Commands.Offline;
using Forecaster.Worker.Commands.Printing;

// Otherwise Math.NET spends start-up time looking for native libraries, whose sums could also differ from machine to machine.
MathNet.Numerics.Control.UseManaged();

// A command waits on a thread of the pool while every core works for it. The pool would take half a second to add one.
ThreadPool.SetMinThreads(Environment.ProcessorCount + 2, 1);

if (args is ["forecast", ..])
{
    WarmUp.Start();
}

using var terminal = Terminal.Standard();
return await Cli.RunAsync(args, terminal);
