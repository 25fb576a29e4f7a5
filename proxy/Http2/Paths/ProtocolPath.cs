using RunTests.Format;

namespace RunTests.Proxy.Http2.Paths;

/// <summary>
/// The versions on the two sides of a proxy, for an instance of a test that is written for HTTP/1.1 on both.
/// </summary>
internal sealed record ProtocolPath(bool ClientSpeaksHttp2, bool BackendSpeaksHttp2)
{
    private const string Parameter = "path";

    public static ProtocolPath[] All { get; } = [new(true, false), new(false, true), new(true, true)];

    public string Name => $"h{(ClientSpeaksHttp2 ? 2 : 1)}-h{(BackendSpeaksHttp2 ? 2 : 1)}";

    /// <summary>As <c>%if</c> and the id of an instance spell it.</summary>
    public string Condition => $"{Parameter}={Name}";

    public IEnumerable<string> SetupWords =>
        new[] { ClientSpeaksHttp2 ? "http2" : null, BackendSpeaksHttp2 ? "h2c" : null }.OfType<string>();

    /// <summary>Null for the instance that runs as the file is written.</summary>
    public static ProtocolPath? Of(Parameters parameters) =>
        Array.Find(All, path => parameters.Satisfies(path.Condition));

    /// <summary>
    /// The file's own instance, and one for each further path that is wanted and that the test suits.
    /// </summary>
    /// <param name="wantsAll">Otherwise only a path that is named in <paramref name="askedVariant"/> is wanted.</param>
    public static IEnumerable<Parameters> Instances(
        Parameters own, bool wantsAll, string askedVariant, Func<ProtocolPath, bool> suits) => All
        .Where(path => (wantsAll || askedVariant.EndsWith(path.Condition))
            && own.Values.All(pair => pair.Key != Parameter) && suits(path))
        .Select(path => own.With(Parameter, path.Name))
        .Prepend(own);
}
