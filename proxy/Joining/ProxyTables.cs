using RunTests.Proxy.Backends;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http1;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Joining;

/// <summary>Joins the rows of all folders. A new step, check word, capability or protocol is a row here at most.</summary>
internal static class ProxyTables
{
    public static Vocabulary Vocabulary { get; } = new(
        new Language(
            [
                .. CommonSteps.Rows,
                .. ClientSteps.Rows,
                .. OperatorSteps.Rows,
                .. BackendSteps.Rows,
            ],
            [
                .. Conditions.Rows,
            ],
            [
                .. MessageChecks.Rows,
                .. OutcomeChecks.Rows,
                .. BackendChecks.Rows,
                .. CourseChecks.Rows,
            ]),
        [
            .. Abilities.Rows,
        ],
        [
            Http1BackendSession.Protocol,
        ],
        _ => Http1ClientLink.Protocol);
}
