using RunTests.Format.Schema;

namespace RunTests.Format.Linting;

/// <summary>
/// Finds what is wrong in a test whose sections are all in place: above all, checks that would never be made.
/// </summary>
internal sealed class TestLinter(SectionTable table)
{
    private static readonly string[] s_neverEmpty =
        ["protocol", "proxy", "stderr", "upload", "socks", "dns", "notexists", "postcheck", "limits", "params"];

    public IEnumerable<Diagnostic> Inspect(TestCase test)
    {
        var found = new List<Diagnostic>();
        foreach (var section in test.Sections)
        {
            var rule = table.Find(section.Group, section.Name)!;
            found.AddRange(UnknownAttributes(section, rule));
            found.AddRange(CurlContent.Slips(section));
            found.AddRange(SwallowedChecks(section, rule));
            found.AddRange(IdleChecks.In(section));
            try
            {
                rule.Validate?.Invoke(section);
            }
            catch (TestFormatException error)
            {
                found.Add(error.Diagnostic);
            }
            if (WhyUnused(test, section, rule) is var (severity, reason, hint))
            {
                found.Add(
                    section.Diagnose(
                        severity, $"<{section.Name}> is never {(rule.IsCheck ? "checked" : "used")}: {reason}", hint));
            }
        }
        if (!test.Keywords.Any())
        {
            found.Add(new Diagnostic(
                Severity.Lint, test.Path, 1, "the test has no <keywords>, so it is always skipped",
                "add <info> with <keywords> and at least one word"));
        }
        if (!test.Sections.Any(section => Checks(test, section)))
        {
            found.Add(new Diagnostic(
                Severity.Lint, test.Path, 1, "the test checks nothing",
                "add a section to <verify>; if exit code 0 is the point, say so with <errorcode>"));
        }
        return found;
    }

    private static IEnumerable<Diagnostic> UnknownAttributes(Section section, SectionRule rule) =>
        section.Attributes.Keys.Except(rule.Attributes).Select(name => section.Diagnose(
            rule.IsCheck ? Severity.Warning : Severity.Lint,
            $"unknown attribute {name} on <{section.Name}>",
            Spelling.Nearest(name, rule.Attributes) is { } nearest
                ? $"did you mean {nearest}?"
                : "it has no effect; remove it"));

    /// <summary>
    /// In a section of data, tags are content and show in the diff. In any other, a check would vanish.
    /// </summary>
    private IEnumerable<Diagnostic> SwallowedChecks(Section section, SectionRule rule) =>
        from line in section.Group == "verify" && !rule.HoldsData ? section.Lines : []
        let tag = Tag.Read(line.Text)
        where tag is { Closes: true } && table.Find("verify", tag.Name) is { IsCheck: true }
        select section.Diagnose(
            Severity.Error, $"<{tag.Name}> is never checked: it is inside <{section.Name}>",
            $"close <{section.Name}> first", line);

    private static (Severity, string Reason, string Hint)? WhyUnused(
            TestCase test, Section section, SectionRule rule) =>
        (section.Group, rule.Name) switch
        {
            ("verify", "stdout") when section.IsEmpty && !section.Has("loadfile") =>
                (Severity.Warning, "it is empty", "to expect no output, make %EMPTY its only content"),
            (not "reply", var name) when s_neverEmpty.Contains(name) && SaysNothing(section, rule) =>
                (Severity.Warning, "it is empty", "fill it in or remove it"),
            ("reply", "datacheck") when !section.IsEmpty && SkipsDataCheck(test) =>
                (Severity.Warning, "<data> says nocheck", "remove nocheck, or this section"),
            ("reply", "datacheck") when test.Find("reply", "datacheck") is null =>
                (Severity.Warning, "there is no <datacheck> for it to continue", "add <datacheck>, or remove the number"),
            (ProxyReplySections.Group, _) => ProxyReplySections.WhyUnused(test, section),
            ("verify", "strip") when !Verifies(test, "protocol", "proxy") =>
                (Severity.Lint, "there is no <protocol> or <proxy>", "remove it"),
            ("verify", "strippart") when !Verifies(test, "protocol", "proxy", "upload") =>
                (Severity.Lint, "there is no <protocol>, <proxy> or <upload>", "for outputs, use <stripfile>"),
            ("verify", "stripfile") when !Verifies(test, OutputsEditedBy(section)) =>
                (Severity.Lint, "there is no output of its number to edit",
                    "<stripfile2> goes with <file2>; for what a server received, use <strippart>"),
            _ => null,
        };

    private bool Checks(TestCase test, Section section) => (section.Group, section.Name) switch
    {
        ("reply", "data") =>
            !SkipsDataCheck(test)
                && (section.Has("sendzero") || (!section.IsEmpty && test.Find("reply", "datacheck") is null)),
        ("reply", "datacheck") => !SkipsDataCheck(test) && !section.IsEmpty,

        // A tool or a script makes its own checks and reports through its exit code.
        ("client", "tool") => true,
        ("client", "command") => section.Has("type"),
        ("info", "keywords") => test.ImpliedTool is not null,
        _ => table.Find(section.Group, section.Name)!.IsCheck
            && (!section.IsEmpty || section.Attributes.Keys.Any(name => name is not ("mode" or "crlf" or "nonewline"))),
    };

    private static bool SaysNothing(Section section, SectionRule rule) =>
        rule.HoldsData ? section.IsEmpty : section.Entries.All(line => line.Text[0] == '#');

    private static string[] OutputsEditedBy(Section edits) =>
        edits.Name == "stripfile" ? ["stdout", "stderr", "file"] : [edits.Name["strip".Length..]];

    private static bool SkipsDataCheck(TestCase test) => test.Find("reply", "data")?.Has("nocheck") == true;

    private static bool Verifies(TestCase test, params string[] names) =>
        names.Any(name => test.Find("verify", name) is not null);
}
