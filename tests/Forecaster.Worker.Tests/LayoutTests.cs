using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Forecaster.Worker.Tests;

/// <summary>
/// References between folders run one way. The compiler says what each name refers to, so a reference counts with or without a using.
/// A file that lies beside folders stands for itself, since such files are both the first and the last things in a project.
/// </summary>
public class LayoutTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src");

    private static readonly Dictionary<string, string> Files = Directory.GetFiles(Source, "*.cs", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Source, path).Replace('\\', '/'))
        .Where(path => path.Split('/')[1] is not ("bin" or "obj"))
        .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(Source, path)));

    [Fact]
    public void Folders_LieOnNoCycle() => Assert.All(Cycles(Files), Assert.Fail);

    [Fact]
    public void ACycle_IsNamed_ThoughNoUsingShowsIt()
    {
        var files = new Dictionary<string, string>
        {
            ["P/A/X.cs"] = "namespace P.A; class X { public const int Size = 1; B.Y? y; }",
            ["P/B/Y.cs"] = "namespace P.B; class Y { int size = A.X.Size; }",
            ["P/C/Z.cs"] = "namespace P.C; class Z { A.X? x; }",
        };

        Assert.Equal(["P/A → P/B (X.cs uses Y.cs) → P/A (Y.cs uses X.cs)"], Cycles(files));
    }

    [Fact]
    public void Namespaces_AreTheirFolders() => Assert.All(
        Files.Where(file => !file.Key.EndsWith("/Program.cs", StringComparison.Ordinal)),
        file => Assert.Contains($"namespace {Folder(file.Key).Replace('/', '.')};", file.Value));

    private static string Folder(string path) => path[..path.LastIndexOf('/')];

    private static List<string> Cycles(Dictionary<string, string> files)
    {
        var folders = files.Keys.Select(Folder).ToHashSet();
        var uses = References(files).DistinctBy(use => (Unit(use.From), Unit(use.To))).ToLookup(use => Unit(use.From));
        var (cycles, named) = (new List<string>(), new HashSet<string>());
        foreach (var first in uses.SelectMany(group => group).Where(use => Folder(use.From) != Folder(use.To)).Order())
        {
            if (!named.Contains(Unit(first.From)) && WayBack(first) is { } cycle)
            {
                named.UnionWith(cycle.Select(use => Unit(use.From)));
                var steps = cycle.Select(use => $" → {Unit(use.To)} ({Path.GetFileName(use.From)} uses {Path.GetFileName(use.To)})");
                cycles.Add(Unit(first.From) + string.Concat(steps));
            }
        }

        return cycles;

        string Unit(string path) =>
            folders.Any(folder => folder.StartsWith($"{Folder(path)}/", StringComparison.Ordinal)) ? path : Folder(path);

        // Breadth first, so that the shortest is named.
        (string From, string To)[]? WayBack((string From, string To) first)
        {
            var (ways, seen) = (new Queue<(string From, string To)[]>([[first]]), new HashSet<string>());
            while (ways.TryDequeue(out var way))
            {
                if (Unit(way[^1].To) == Unit(first.From))
                {
                    return way;
                }

                foreach (var next in seen.Add(Unit(way[^1].To)) ? uses[Unit(way[^1].To)] : [])
                {
                    ways.Enqueue([.. way, next]);
                }
            }

            return null;
        }
    }

    private static IEnumerable<(string From, string To)> References(Dictionary<string, string> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key)).ToList();
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Forecaster", StringComparison.OrdinalIgnoreCase))
            .Select(path => MetadataReference.CreateFromFile(path));
        var implicitUsings = Directory.GetFiles($"{Source}/Forecaster.Web/obj", "*.GlobalUsings.g.cs", SearchOption.AllDirectories)[0];
        var compilation = CSharpCompilation.Create(
            "all", [.. trees, CSharpSyntaxTree.ParseText(File.ReadAllText(implicitUsings))], libraries);
        return
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let found = model.GetSymbolInfo(name)
            let symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault()
            where symbol is not INamespaceSymbol
            let target = symbol?.Locations.FirstOrDefault()?.SourceTree
            where target is not null && target != tree
            select (tree.FilePath, target.FilePath);
    }
}
