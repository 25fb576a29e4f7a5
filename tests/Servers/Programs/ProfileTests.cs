using CsCheck;
using RunTests.Format;
using RunTests.Format.Parsing;
using RunTests.Servers.Programs;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Programs;

internal sealed class ProfileTests
{
    [TestCase("", "p:1: error: a profile starts with its format version")]
    [TestCase("format: 2\nnovel: x", "p:1: error: unknown profile format 2")]
    [TestCase("format: 1\n\nprogramm: x", "p:3: error: unknown key programm")]
    [TestCase("format: 1\nprogram: x\nprogram: y", "p:3: error: program is repeated")]
    [TestCase("format: 1\nreload: signal LOUDLY", "p:2: error: bad value for reload")]
    [TestCase("format: 1\nports: lower", "p:2: error: bad value for ports")]
    [TestCase("format: 1\nready: port OTHER", "p:2: error: OTHER is not one of the profile's ports")]
    [TestCase("format: 1\n<command>\nx", "p:2: error: <command> is never closed")]
    [TestCase("format: 1\n<file name=\"../x\">\n</file>", "p:2: error: bad <file> tag")]
    [TestCase("format: 1\nstray", "p:2: error: this is neither a key nor a block")]
    public void A_mistake_names_file_line_and_cause(string text, string message) =>
        Assert.That(
            () => ProgramProfile.Parse("p", text), Throws.TypeOf<TestFormatException>().With.Message.EqualTo(message));

    [Test]
    public void A_wider_schema_admits_more_in_a_file_from_Windows()
    {
        var schema = ProfileSchema.Program.With([new("kind", "")], [new("notes", "")]);
        var profile = ProgramProfile.Parse(
            "p", "\u00ef\u00bb\u00bfformat: 1\r\nkind: 'a b' c\r\n<notes>\r\nhi\r\n</notes>", schema);
        Assert.That(profile.Words("kind"), Is.EqualTo(new[] { "a b", "c" }));
        Assert.That(profile.Block("notes").Text, Is.EqualTo("hi\n"));
    }

    [TestCase("%ONE %% %T %{ONE}", "a b % %T %{ONE}\n")]
    [TestCase("%if NONE\nx\n%else\n%if !NONE\ny\n%endif\n%endif", "y\n")]
    [TestCase("%for ITEM in MANY\n%INDEX=%ITEM\n%endfor", "1=x\n2=y\n")]
    [TestCase("%if VERSION >= 1.9 < 2\nx\n%endif\n%if NONE < 9\ny\n%endif", "x\n")]
    [
        TestCase(
            "%for SET in SETS\n%for ITEM in MANY\n%SET %ONE %ITEM_HOST %ITEM_PORT\n%endfor\n%endfor\n%ONE",
            "s own ::1 80\na b\n"),
    ]
    [TestCase("%place empty\n  %place route", "added a b\n")]
    public void Fills_in_a_block(string block, string expected) =>
        Assert.That(Fill(block, (template, section) => template.Text(section)), Is.EqualTo(expected));

    [TestCase("%ONES", "p:3: error: unknown variable %ONES")]
    [TestCase("%if ONE", "p:3: error: this directive is never closed")]
    [TestCase("x\n%endif", "p:4: error: this directive is misplaced or malformed")]
    [TestCase("%if VERSION about 2\n%endif", "p:3: error: this directive is misplaced or malformed")]
    [TestCase("%place wrong", "test7:12: error: unknown variable %WRONG")]
    public void A_mistake_in_a_block_names_its_line(string block, string message) =>
        Assert.That(
            () => Fill(block, (template, section) => template.Text(section)),
            Throws.TypeOf<TestFormatException>().With.Message.EqualTo(message));

    [TestCase("1.22.1", "< 1.25", true)]
    [TestCase("1.100", "<1.25", false)]
    [TestCase("v2.6.12-1", "= 2.6", true)]
    [TestCase("2.6.12", "> 2.6", false)]
    [TestCase("3", ">= 2.6 < 3.0", false)]
    [TestCase("3", "!= 2", true)]
    [TestCase("", "< 9", false)]
    public void Versions_are_compared_by_their_numbers(string version, string condition, bool holds) =>
        Assert.That(ProgramVersion.Satisfies(version, condition), Is.EqualTo(holds));

    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    [TestCase("utf-32")]
    public void A_profile_in_a_wide_encoding_reads_like_the_plain_one(string encoding)
    {
        using var folder = new TempFolder();
        var path = Path.Join(folder.Path, "wide.profile");
        File.WriteAllText(path, "format: 1\r\nprogram: x\r\n", System.Text.Encoding.GetEncoding(encoding));
        Assert.That(ProgramProfile.Load(path).Entry("program").Value, Is.EqualTo("x"));
    }

    [Test]
    public void A_value_is_one_argument_and_a_list_is_many() =>
        Assert.That(
            Fill("run %ONE '' %MANY", (template, section) => template.Commands(section).Single()),
            Is.EqualTo(new[] { "run", "a b", "", "x", "y" }));

    [Test]
    public void Any_text_gives_a_result_or_a_diagnostic()
    {
        var piece = Gen.OneOfConst(
            "\n", "\n", "%if ONE", "%else", "%endif", "%for ITEM in MANY", "%endfor", "%", "'", "</command>", "<file>",
            "ready: ", "port", " ", ":", "\u00ff");
        piece.Array[0, 20].Select(pieces => string.Concat(pieces))
            .ForAll(block => Assert.That(IsUnderstoodOrRefused(block)), 300);

        static bool IsUnderstoodOrRefused(string block)
        {
            try
            {
                return Fill(block, (template, section) => template.Commands(section).All(words => words.Length > 0));
            }
            catch (TestFormatException error)
            {
                return error.Diagnostic.Line > 0;
            }
        }
    }

    private static T Fill<T>(string block, Func<ProfileTemplate, Section, T> use)
    {
        var profile = ProgramProfile.Parse("p", $"format: 1\n<command>\n{block}\n</command>\n");
        var variables = new Dictionary<string, string> { ["ONE"] = "a b", ["NONE"] = "", ["VERSION"] = "1.22.1" };
        var scope = new ProfileScope("s", new Dictionary<string, string> { ["ONE"] = "own" }, Many("[::1]:80"));
        var template = new ProfileTemplate(profile, variables, Many("x", "y"))
        {
            Scopes = new Dictionary<string, IReadOnlyList<ProfileScope>> { ["SETS"] = [scope] },
            Additions = new Dictionary<string, Section>
            {
                ["route"] = Addition("added %ONE\n"),
                ["wrong"] = Addition("%WRONG\n"),
            },
        };
        return use(template, profile.Block("command"));

        static Dictionary<string, IReadOnlyList<string>> Many(params string[] items) => new() { ["MANY"] = items };

        static Section Addition(string text) => new("test7", "client", Tag.Read("<config>"), default, [new(text, 12)]);
    }
}
