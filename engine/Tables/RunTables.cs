using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Loading;
using RunTests.Format.Schema;
using RunTests.Servers;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Tables;

/// <summary>The engine's own checks, sections and servers, joined with those of a run's extensions.</summary>
internal sealed class RunTables
{
    /// <param name="extensions">An earlier one wraps the later ones.</param>
    public RunTables(IReadOnlyList<ITestExtension> extensions)
    {
        Extensions = extensions;
        Checks = CheckTable.With(extensions.SelectMany(extension => extension.Checks));
        Kinds = [.. extensions.SelectMany(extension => extension.Servers), .. ServerTable.Rows];
        Sections = SectionTable.Standard.With(
        [
            .. extensions.SelectMany(extension => extension.Sections),
            .. Checks.Select(check => check.Section).OfType<SectionRule>(),
        ]);
    }

    public IReadOnlyList<ITestExtension> Extensions { get; }

    public IReadOnlyList<ICheck> Checks { get; }

    public IReadOnlyList<ServerKind> Kinds { get; }

    public SectionTable Sections { get; }

    /// <summary>Whether an extension makes this feature or condition true in some run.</summary>
    public bool IsKnownCondition(string condition) => Extensions.Any(extension =>
        extension.KnownConditions.Concat(extension.Features).Contains(condition, StringComparer.OrdinalIgnoreCase));

    public TestParser Parser(TestFile file, Dialect dialect, Parameters parameters, Func<string, bool> hasFeature) =>
        new(file, dialect, Sections, parameters, hasFeature)
        {
            Lint = test => Extensions.SelectMany(extension => extension.Lint(test)),
            IsKnownCondition = IsKnownCondition,
        };
}
