using Forecaster.Benchmarks;

MathNet.Numerics.Control.UseManaged();

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["file"] = FileBenchmark.RunAsync,
    ["correction"] = CorrectionBenchmark.RunAsync,
    ["queue"] = QueueBenchmark.RunAsync,
    ["backfill"] = BackfillBenchmark.RunAsync,
    ["history"] = HistoryBenchmark.RunAsync,
    ["publish"] = PublishBenchmark.RunAsync,
    ["nightly"] = NightlyBenchmark.RunAsync,
    ["scale"] = () => ScaleBenchmark.RunAsync(isOneFamily: false),
    ["family"] = () => ScaleBenchmark.RunAsync(isOneFamily: true),
    ["ages"] = AgesBenchmark.RunAsync,
    ["undo"] = UndoBenchmark.RunAsync,
    ["page"] = PageBenchmark.RunAsync,
    ["sqlserver"] = SqlServerBenchmark.RunAsync,
};
if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    await Console.Error.WriteLineAsync($"Name one or more of: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

foreach (var name in args)
{
    Console.WriteLine($"{name}:");
    await benchmarks[name]();
}

return 0;
