namespace RunTests.Proxy.Exploring;

/// <summary>
/// The features of an exchange's course: versions, statuses, interim responses, upgrades and connections.
/// </summary>
internal static class CourseFeatures
{
    /// <summary>How the kinds start that need a proxy which passes upgrades on.</summary>
    public const string AnUpgrade = "an upgrade";

    public static Feature Pipelining { get; } = new("pipelining", draft => draft.IsPipelined = true);

    public static (int, Func<Random, Feature>)[] Makers { get; } =
    [
        (2, _ => new("an HTTP/1.0 client", draft => draft.Request.IsOld = true)),
        (1, _ => new("an HTTP/1.0 backend", draft => draft.Response.IsOld = true)),
        (2, _ => new("a client that asks to close", draft => Close(draft.Request, () => draft.IsProbed = true))),
        (1, _ => new("a backend that closes", draft => Close(draft.Response, () => { }))),
        (1, _ => new("content that ends at the close", draft => draft.EndsAtClose = true)),
        (1, _ => new("Expect: 100-continue", draft => draft.ExpectsContinue = true)),
        (1, _ => new("a client that waits for 100", draft => draft.ExpectsContinue = draft.WaitsForContinue = true)),
        (2, random => Interim(random.Pick(102, 103, 103, 199))),
        (3, _ => Upgraded("", Upgrade.Accepted)),
        (1, _ => Upgraded(" that is declined", Upgrade.Declined)),
        (1, _ => Upgraded(" with data right behind it", Upgrade.BackendSpeaksFirst)),
        (1, _ => Upgraded(" that the backend ends", Upgrade.BackendCloses)),
        (1, _ => Upgraded(" that the client ends", Upgrade.ClientHalfCloses)),
        (1, _ => Events("", "text/event-stream")),
        (1, _ => Events(" with a charset", "text/event-stream; charset=utf-8")),
        (1, _ => Events(" for a client that takes gzip", "text/event-stream", ("Accept-Encoding", "gzip"))),
        (3, _ => new("keep-alive in Connection", draft => draft.Request.ConnectionOptions.Add("keep-alive"))),
        (1, _ => new("a later request", draft => draft.IsProbed = true)),
        (6, random => Status(random.Pick(
            201, 202, 203, 204, 204, 205, 299, 300, 301, 302, 303, 307, 308, 400, 403, 404, 404,
            409, 410, 418, 422, 429, 451, 499))),
        (1, random => Status(random.Pick(500, 501, 503, 599))),
        (1, random => Reason(random.Pick("", "All Is Well", "with\ttab", "(a) \"b\""))),
    ];

    private static void Close(MessageDraft message, Action then)
    {
        message.ConnectionOptions.Add("close");
        then();
    }

    private static Feature Upgraded(string how, Upgrade course) => new(AnUpgrade + how, draft => draft.Upgrade = course)
    {
        Simpler = () => course == Upgrade.Accepted ? [] : [Upgraded("", Upgrade.Accepted)],
    };

    private static Feature Events(string how, string type, params (string, string)[] fields) =>
        new($"an event stream{how}", draft =>
    {
        draft.EventType = type;
        draft.Request.Fields.AddRange(fields.Except(draft.Request.Fields).ToList());
    })
        { Simpler = () => how.Length == 0 ? [] : [Events("", "text/event-stream")] };

    private static Feature Interim(int status) => new("an interim response", draft => draft.Interim.Add(status));

    private static Feature Reason(string text) => new("an odd reason phrase", draft => draft.Reason = text);

    private static Feature Status(int status) => new($"the status {status}", draft =>
    {
        (draft.Status, draft.Reason) = (status, "Status");
        draft.Response.Fields.RemoveAll(field => field.Name == "Location");
        draft.Response.Fields.AddRange(status is > 300 and < 400 ? [("Location", "https://other.example/next")] : []);
    });
}
