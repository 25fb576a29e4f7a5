using System.Text.RegularExpressions;
using RunTests.Engine.Extension;
using RunTests.Engine.Selection;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Tls;

namespace RunTests.Engine.Execution;

/// <summary>Skips the tests that need certificates which their suite came without.</summary>
internal static partial class CertificateNeeds
{
    private const string Reason = "needs the suite's own certificates, and srcdir has none";

    /// <exception cref="SkipException">The ones that the runner makes cannot stand in.</exception>
    public static async Task RequireAsync(TestCase outline, RunContext context)
    {
        if (ExpectsCertainBytes(outline) && !SuiteCertificates.AreProvided(context))
        {
            throw new SkipException(Reason);
        }
        var named = Named(outline).ToList();
        if (named.Count == 0 || !SuiteCertificates.AreLeftOut(context))
        {
            return;
        }
        foreach (var (inSource, name) in named)
        {
            // Such a test could also pass for the wrong reason, since many expect a certificate to be refused.
            var root = inSource ? context.SourceDirectory : await SuiteCertificates.RootAsync(context);
            if (!Path.Exists(Path.Join(root, "certs", name)))
            {
                throw new SkipException(Reason);
            }
        }
    }

    /// <summary>A server cannot present a certificate without its key.</summary>
    private static bool ExpectsCertainBytes(TestCase outline)
    {
        static bool Opens(SourceLine line) =>
            line.Text.StartsWith("-----BEGIN CERTIFICATE-----", StringComparison.Ordinal);
        var spelledOut = outline.Sections.Where(section => section.Lines.Any(Opens)).ToList();
        return spelledOut.Count > 0 && spelledOut.TrueForAll(section => section.Group == "verify")
            && Requirements.Servers(outline).Any();
    }

    private static IEnumerable<(bool InSource, string Name)> Named(TestCase outline)
    {
        var served = Requirements.Servers(outline).Select(entry => ServerSet.SplitEntry(entry).Argument)
            .Where(argument =>
                argument.EndsWith(".pem", StringComparison.Ordinal) && !argument.AsSpan().ContainsAny(' ', '%'));
        var used = from section in outline.Sections
                   where section.Group != "reply"
                   from line in section.Lines
                   where line.Text.Contains("DIR/certs/", StringComparison.Ordinal)
                   from path in CertificatePath().Matches(line.Text)
                   select (path.Groups["root"].Value == "SRC", path.Groups["name"].Value);
        return served.Select(name => (false, name)).Concat(used);
    }

    [GeneratedRegex(@"%(?<root>CERT|SRC)DIR/certs/(?<name>(?>[\w.-]+))(?!%)")]
    private static partial Regex CertificatePath();
}
