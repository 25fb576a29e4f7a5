using RunTests.Proxy.Messages;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Judging;

/// <summary>What the client and the backends saw of one exchange, once it is over.</summary>
/// <param name="isReverse">The target is a reverse proxy.</param>
internal sealed class Observations(Stage stage, bool isReverse)
{
    public Stage Stage => stage;

    public bool IsReverse => isReverse;

    public ClientRecord Client => stage.Client;

    public IReadOnlyList<BackendRequest> Requests { get; init; } = [.. stage.Backends.Requests];

    /// <summary>Whether some check of the test asks for this status.</summary>
    public Func<int, bool> Accepts { get; set; } = _ => false;

    /// <summary>
    /// A response that the proxy made itself in place of a backend's: a redirection, a refusal or an error.
    /// </summary>
    public bool IsProxysOwn(HttpMessage response) =>
        response is { HasHead: true, Status: >= 300 and not 304 }
        && !Requests.Any(request => request.Response?.Status == response.Status);

    /// <summary>It is the proxy's own, though no backend gave it cause and no check asks for its status.</summary>
    public bool IsUncalledFor(HttpMessage response) =>
        IsProxysOwn(response) && !stage.Backends.Unhealthy && !Accepts(response.Status);

    /// <summary>The script never made the observation. Unless a stall ended it early, the test is at fault.</summary>
    public Miss Unmade(string why) => new(why) { IsGrave = Client.Stall is null && Client.Refusal is null };

    /// <summary>Holds each of the selected responses to a check. There must be one.</summary>
    public Miss? EachReply(Selector selector, Func<Reply, Miss?> check) =>
        selector.Pick(Client.Replies) is { Count: > 0 } replies
            ? replies.Select(check).FirstOrDefault(miss => miss is not null)
            : Unmade("that response was never read");

    /// <summary>
    /// The same for requests. A proxy may abandon an attempt and make another, so only whole ones are judged.
    /// </summary>
    public Miss? EachRequest(Selector selector, Func<HttpMessage, Miss?> check)
    {
        var arrived = Arrived(selector.PathEnd).Select(request => request.Message).ToList();
        return selector.Pick(arrived.Where(message => message.IsComplete)) is { Count: > 0 } whole
            ? whole.Select(check).FirstOrDefault(miss => miss is not null)
            : new Miss(
                arrived.Find(message => !message.IsComplete) is { } broken
                    ? Sayings.Unfinished("request", broken)
                    : NothingArrived());
    }

    public IEnumerable<BackendRequest> Arrived(string pathEnd) =>
        Requests.Where(request => request.Message.Path.EndsWith(pathEnd));

    public string NothingArrived() => "no such request reached a backend"
        + (Client.Replies is [.., { Final.HasHead: true } last] ? $", and the status is {last.Final.Status}" : "");
}
