using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.WebUtilities;
using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Caching;

/// <summary>
/// The backend's steps that stamp each response, so that it is known again when a cache gives it out.
/// </summary>
internal sealed partial class Answers
{
    private const string StampField = "X-Answer";

    /// <summary>From this millisecond of a second on, a response may well arrive in the next one.</summary>
    private const int Late = 600;

    private static readonly TimeSpan s_holdBack = TimeSpan.FromMilliseconds(60);

    private readonly string _exchange = Site.Unique();
    private readonly ConcurrentDictionary<BackendRequest, string> _stamps = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<string, string> _contents = new();

    /// <summary>For each 304, how many responses the client had read when it was sent.</summary>
    private readonly ConcurrentDictionary<BackendRequest, int> _confirmations = new(ReferenceEqualityComparer.Instance);

    public static StepRule[] Steps { get; } =
    [
        new("answer", Side.Backend, Answer),
        new("content", Side.Backend, Content),
    ];

    public static ConditionRule[] Conditions { get; } = [new("again", _ => new(IsAgain))];

    /// <summary>The stamp that a response carries; null if it has none.</summary>
    /// <remarks>The content counts first, since the answer to a HEAD may have updated the stored fields.</remarks>
    public static string? StampOn(HttpMessage response) =>
        response.Body.Length < 64 && StampedContent().Match(Latin1.Text(response.Body.Span)) is { Success: true } found
            ? found.Groups[1].Value
            : response.Header(StampField).FirstOrDefault();

    /// <summary>The request whose answer got this stamp; null if it was none of this exchange.</summary>
    public BackendRequest? RequestOf(string stamp) => _stamps.FirstOrDefault(entry => entry.Value == stamp).Key;

    /// <summary>The content that was sent with a stamp; null unless <c>content</c> sent it.</summary>
    public string? ContentOf(string stamp) => _contents.GetValueOrDefault(stamp);

    /// <summary>Whether a request got a 304 before the client had read more than so many responses.</summary>
    public bool WasConfirmed(BackendRequest request, int responses) =>
        request.Response?.Status == 304 && _confirmations.GetValueOrDefault(request) <= responses;

    private static Step[] Answer(Words words)
    {
        var status = words.Number("a status", 200, 999);
        var isDated = !words.Take("undated");
        var reason = ReasonPhrases.GetReasonPhrase(status) is { Length: > 0 } known ? known : "Unusual";

        // A proxy may hold a server error against the backend.
        return [Step.Of<BackendPlayer>(words, AnswerAsync, Traits.Gathers | (status >= 500 ? Traits.Solitary : 0))];

        async Task AnswerAsync(BackendPlayer player)
        {
            await (status == 304 ? ConfirmAsync(player) : AvoidTickAsync(player, isDated));

            // The fields of a 304 replace the stored ones, and so would its stamp.
            var stamp = status == 304 ? "" : $"{StampField}: {Stamp(player)}\r\n";
            var date = isDated ? $"Date: {player.Stage.Clock():R}\r\n" : "";
            player.Write(Latin1.Bytes($"HTTP/1.1 {status} {reason}\r\n{date}{stamp}"));
        }
    }

    /// <summary>
    /// Caches count whole seconds. If one ticks while a response with a lifetime of a second is on its way, that is
    /// stale on arrival and is not stored. So a test that lets time pass, or gives its own date, starts early in a
    /// second.
    /// </summary>
    private static async Task AvoidTickAsync(BackendPlayer player, bool isDated)
    {
        var letsTimePass = player.Stage.State<Venue>().Exchange?.Client
            .Any(step => step.Lasts.TotalSeconds >= 1) == true;
        if ((letsTimePass || !isDated) && player.Stage.Backends.Requests.Count == 1
            && DateTime.UtcNow.Millisecond is >= Late and var now)
        {
            await Task.Delay(1010 - now, player.Cancelled);
        }
    }

    /// <summary>
    /// A 304 is held back a little, to tell a cache that waits for it from one that validates after it has answered.
    /// </summary>
    private static async Task ConfirmAsync(BackendPlayer player)
    {
        var answers = player.Stage.State<Answers>();
        answers._confirmations[player.Request] = int.MaxValue;
        await Task.Delay(s_holdBack, player.Cancelled);
        answers._confirmations[player.Request] = player.Stage.Client.Replies.Count;
    }

    private static Step[] Content(Words words)
    {
        var given = words.AtEnd ? null : Payload.Read(words);
        return [Step.Do<BackendPlayer>(words, Send, Traits.Gathers)];

        void Send(BackendPlayer player)
        {
            var stamp = Stamp(player);
            var content = given?.Bytes ?? Latin1.Bytes($"answer {stamp}\n");
            player.Write(Latin1.Bytes($"Content-Length: {content.Length}\r\n\r\n"));
            if (player.Request.Message.Method != "HEAD")
            {
                player.Stage.State<Answers>()._contents[stamp] = Latin1.Text(content);
                player.Write(content);
            }
        }
    }

    private static string Stamp(BackendPlayer player)
    {
        var answers = player.Stage.State<Answers>();
        var earlier = Earlier(player.Stage, player.Request).Count();
        return answers._stamps[player.Request] = $"{answers._exchange}-{earlier + 1}";
    }

    private static bool IsAgain(Arrival arrival) => Earlier(arrival.Stage, arrival.Request)
        .Any(earlier => earlier.Message.Target == arrival.Request.Message.Target);

    private static IEnumerable<BackendRequest> Earlier(Stage stage, BackendRequest request) =>
        stage.Backends.Requests.TakeWhile(other => !ReferenceEquals(other, request));

    [GeneratedRegex(@"^answer ([a-z]{12}-[0-9]+)\n\z")]
    private static partial Regex StampedContent();
}
