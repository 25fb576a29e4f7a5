using System.Text.RegularExpressions;
using RunTests.Engine.Execution;
using RunTests.Runner.Cli;
using RunTests.Runner.Options;
using RunTests.Servers.Hosting;
using RunTests.Tests.Support;

namespace RunTests.Tests.Manual;

/// <summary>Holds the manual's lists against the tables in the code, in both directions.</summary>
internal sealed class ListTests
{
    private static IReadOnlyList<ServerKind> Kinds => TestText.Tables.Kinds;

    [Test]
    public void The_flags_are_those_of_the_flag_table() => Assert.That(
        Pages.FirstColumn("docs/COMMAND-LINE.md", "Flags", "Exit codes").Select(usage => usage.Split(' ', '=', '[')[0]),
        Is.EquivalentTo(FlagTable.Rows.SelectMany(flag => flag.Names)));

    [Test]
    public void Every_name_for_dash_o_is_listed() => Assert.That(
        OptionVariables.Names.Where(name => !name.EndsWith("PORT")),
        Is.SubsetOf(Pages.FirstColumn("docs/COMMAND-LINE.md", "Variables for -o", "Environment variables")));

    [Test]
    public void Every_section_is_described() =>
        Assert.That(TestText.Tables.Sections.Rows.Select(rule => rule.Name)
            .Where(name => !Regex.IsMatch(Pages.All, $"`<{name}[ >N]")), Is.Empty);

    [Test]
    public void Every_listed_section_exists() => Assert.That(
        Pages.FirstColumn("docs/FILEFORMAT.md", "Sections", "Attributes of content")
            .Select(tag => tag.Trim('<', '>', 'N')).Where(name => !TestText.Tables.Sections.Named(name).Any()),
        Is.Empty);

    [Test]
    public void Every_variable_is_described() =>
        Assert.That(TestVariables.Names.Concat(Kinds.SelectMany(kind => kind.Variables))
            .Where(name => !Pages.All.Contains($"`%{name}`")).Distinct(), Is.Empty);

    [Test]
    public void Every_listed_variable_exists() =>
        Assert.That(
            Pages.FirstColumn("docs/FILEFORMAT.md", "Variables", "Features").Select(name => name[1..]),
            Is.SubsetOf(TestVariables.Names));

    [Test]
    public void Every_listed_server_exists() => Assert.That(
        Pages.Read("docs/SERVERS.md").Split('\n').Where(line => line.StartsWith("| `"))
            .SelectMany(line => Regex.Matches(line.Split('|')[1], "`([a-z].*?)`"))
            .Select(match => match.Groups[1].Value).Where(name => ServerSet.FindKind(Kinds, name) is null),
        Is.Empty);

    [TestCaseSource(typeof(Pages), nameof(Pages.Names))]
    public void Links_lead_somewhere(string page)
    {
        var broken = Regex.Matches(Pages.Read(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)").Where(link =>
        {
            var target = link.Groups[1].Length == 0
                ? page
                : Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value);
            return !File.Exists(Path.Join(Support.CommandLine.Repository, target))
                || (link.Groups[2].Length > 0 && !Anchors(target).Contains(link.Groups[2].Value));
        });
        Assert.That(broken.Select(link => link.Value), Is.Empty);
    }

    private static IEnumerable<string> Anchors(string page) =>
        Pages.Read(page).Split('\n').Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.TrimStart('#').Trim().ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));
}
