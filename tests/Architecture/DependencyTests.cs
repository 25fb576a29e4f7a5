using System.Reflection;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace RunTests.Tests.Architecture;

/// <summary>Holds the compiled code to the shape that docs/ARCHITECTURE.md describes.</summary>
internal sealed class DependencyTests
{
    /// <summary>Each may use only those after it.</summary>
    private static readonly string[] s_layers = ["Runner", "Proxy", "Engine", "Servers", "Format"];

    private static readonly Lazy<List<(IType From, IType To)>> s_uses = new(() =>
    [
        .. from type in new ArchLoader().LoadAssemblies([.. s_layers.Select(AssemblyOf)]).Build().Types
           where IsOurs(type)
           from used in type.Dependencies
               .SelectMany(use => use.TargetGenericArguments.Select(argument => argument.Type).Append(use.Target))
           where IsOurs(used)
           select (type, used),
    ]);

    [Test]
    public void ALayerUsesOnlyThoseBelowIt()
    {
        Assert.That(
            s_uses.Value.Select(use => (Layer(use.From), Layer(use.To))), Has.Member((1, 2)),
            "the analysis sees too little");
        Assert.That(s_uses.Value.Where(use => Layer(use.From) > Layer(use.To)).Select(Describe), Is.Empty);
    }

    [Test]
    public void NoLayerEvenReferencesOneAboveIt() => Assert.That(
        from layer in s_layers.Index()
        from reference in AssemblyOf(layer.Item).GetReferencedAssemblies()
        where s_layers.Take(layer.Index).Any(above => AssemblyOf(above).GetName().Name == reference.Name)
        select $"{layer.Item} -> {reference.Name}",
        Is.Empty);

    [Test]
    public void FoldersFormNoCircle()
    {
        // A layer's top folder holds both its entry point and what all of its folders share, so it is left out.
        var uses = s_uses.Value.Where(use => Folder(use.From).Contains('.') && Folder(use.To).Contains('.'));
        var edges = uses.DistinctBy(use => (Folder(use.From), Folder(use.To))).ToList();
        Assert.That(InCircles(edges, use => (Folder(use.From), Folder(use.To))).Select(Describe), Is.Empty);
    }

    [Test]
    public void ACircleIsFound() => Assert.That(
        InCircles([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "d")], edge => edge),
        Is.EqualTo([("a", "b"), ("b", "c"), ("c", "a")]));

    [Test]
    public void OnlyTheCommandLineSeesAllSettings() => Assert.That(
        s_uses.Value.Where(use => use.To.Name == nameof(RunTests.Runner.Options.Settings))
            .Select(use => Folder(use.From)).Distinct(),
        Is.SubsetOf(
            ["Runner", "Runner.Cli", "Runner.Commands", "Runner.Install", "Runner.Options", "Runner.SuiteSettings"]));

    [Test]
    public void ACheckCannotReachTheWholeRun() => Assert.That(
        s_uses.Value.Where(use => use.To.Name == nameof(RunTests.Engine.Execution.RunSession))
            .Select(use => Folder(use.From)).Distinct(),
        Is.SubsetOf(["Engine.Execution", "Engine.Scheduling", "Engine.Torture", "Engine.Updating", "Runner.Commands"]));

    private static IEnumerable<T> InCircles<T>(List<T> edges, Func<T, (string From, string To)> ends)
    {
        var next = edges.Select(ends).ToLookup(edge => edge.From, edge => edge.To);
        bool Reaches(string from, string goal, HashSet<string> seen) =>
            from == goal || (seen.Add(from) && next[from].Any(step => Reaches(step, goal, seen)));
        return edges.Where(edge => ends(edge) is var (from, to) && from != to && Reaches(to, from, []));
    }

    private static Assembly AssemblyOf(string layer) =>
        Assembly.Load(new AssemblyName(layer == "Runner" ? "runtests" : $"RunTests.{layer}"));

    private static bool IsOurs(IType type) =>
        type is not GenericParameter
            && type.Namespace?.FullName.StartsWith("RunTests.", StringComparison.Ordinal) == true;

    private static int Layer(IType type) => Array.IndexOf(s_layers, type.Namespace.FullName.Split('.')[1]);

    private static string Folder(IType type) => string.Join('.', type.Namespace.FullName.Split('.').Skip(1).Take(2));

    private static string Describe((IType From, IType To) use) => $"{use.From.FullName} -> {use.To.FullName}";
}
