using RunTests.Proxy.Backends;
using RunTests.Proxy.Caching;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http1;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Http2.Scripting;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Load;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sites;
using RunTests.Proxy.WebSockets;

namespace RunTests.Proxy.Joining;

/// <summary>
/// Joins the rows of all folders. A new step, check word, capability or protocol is a row here at most.
/// </summary>
internal static class ProxyTables
{
    public static Vocabulary Vocabulary { get; } = new(
        new Language(
            [
                .. CommonSteps.Rows,
                .. ClientSteps.Rows,
                .. OperatorSteps.Rows,
                .. LoadSteps.Rows,
                .. MessageSteps.Rows,
                .. BackendSteps.Rows,
                .. Http2Rows.Steps,
                .. Answers.Steps,
                Control.Row,
            ],
            [
                .. Conditions.Rows,
                .. Answers.Conditions,
            ],
            [
                .. MessageChecks.Rows,
                .. OutcomeChecks.Rows,
                .. BackendChecks.Rows,
                .. LoadChecks.Rows,
                .. CourseChecks.Rows,
                .. Http2Rows.Checks,
                .. Premises.Rows,
                .. CacheChecks.Rows,
                .. IntactChecks.Rows,
            ]),
        [
            LoadSteps.Measurable,
            .. Abilities.Rows,
            Control.Caching,
        ],
        [
            Http2BackendSession.Protocol,
            Http1BackendSession.Protocol,
        ],
        setup => setup.Has("http2") ? Http2ClientLink.Protocol : Http1ClientLink.Protocol);
}
