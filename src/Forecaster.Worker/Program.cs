using Forecaster.Worker.Commands;
using Forecaster.Worker.Commands.Printing;

// Otherwise Math.NET spends start-up time looking for native libraries, whose sums could also differ from machine to machine.
MathNet.Numerics.Control.UseManaged();

using var terminal = Terminal.Standard();
return await Cli.RunAsync(args, terminal);
