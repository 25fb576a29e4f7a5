using System.Text;
using System.Text.RegularExpressions;
using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Traffic;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Http2;

/// <summary>
/// Each script of a bundled gRPC test against a real peer, in place of the other script and the proxy.
/// </summary>
internal sealed class GrpcPeerTests
{
    private static readonly Marshaller<string> s_text =
        Marshallers.Create(Encoding.Latin1.GetBytes, Encoding.Latin1.GetString);

    [TestCase(3400, "ping", "pong", StatusCode.OK, "")]
    [TestCase(3403, "ping", "partial", StatusCode.FailedPrecondition, "not ready: ✗")]
    [TestCase(3404, "ping", "", StatusCode.NotFound, "")]
    [TestCase(3405, "ping", "", StatusCode.Unimplemented, "no such method")]
    [TestCase(3407, "ping", "pong", StatusCode.OK, "")]
    [TestCase(3411, "one two", "pong", StatusCode.OK, "")]
    [TestCase(3412, "q1 q2", "a1 a2", StatusCode.OK, "")]
    [TestCase(3419, "one two", "a b", StatusCode.OK, "")]
    [TestCase(3432, "q1 q2", "a1 a2", StatusCode.OK, "")]
    public async Task A_real_client_understands_the_backend(
        int test, string sent, string received, StatusCode code, string detail)
    {
        await using var rig =
            await MockRig.StartAsync("backend-h2c", TestText.Section("backend", SectionOf(test, "backend")));
        using var channel = GrpcChannel.ForAddress(
            $"http://{rig.Servers.Variable("H2CBACKEND")}",
            new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        using var call = channel.CreateCallInvoker().AsyncDuplexStreamingCall(MethodOf(test), null, default);
        foreach (var message in sent.Split(' '))
        {
            await call.RequestStream.WriteAsync(message);
        }
        await call.RequestStream.CompleteAsync();
        var messages = new List<string>();
        var reading =
            call.ResponseStream.ReadAllAsync().Select(message => Keep(messages, message)).ToListAsync().AsTask();
        await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert.That((string.Join(' ', messages), call.GetStatus().StatusCode, call.GetStatus()
            .Detail), Is.EqualTo((received, code, detail)));
    }

    /// <summary>
    /// A step of the server's is <c>?</c> to expect a message, <c>!</c> to raise a signal, or a message to send.
    /// </summary>
    [TestCase(3400, "?ping pong")]
    [TestCase(3405, "")]
    [TestCase(3410, "?ping one two three")]
    [TestCase(3411, "?one !first ?two !second pong")]
    [TestCase(3412, "?q1 a1 ?q2 a2")]
    [TestCase(3413, "hello ?thanks")]
    [TestCase(3416, "?q1 enough")]
    [TestCase(3419, "?one ?two a b")]
    [TestCase(3424, "?ping deadline pong")]
    public async Task A_real_server_understands_the_client(int test, string steps)
    {
        var stage = DirectClient.NewStage();
        await using var host = await KestrelHost.StartAsync(
            HttpProtocols.Http2,
            null,
            services =>
                services.AddRouting().AddSingleton<IServiceMethodProvider<Service>>(new Service(test, steps, stage))
                .AddSingleton(new Service(test, steps, stage)).AddGrpc(),
            application => application.MapGrpcService<Service>());
        var checks =
            SectionOf(test, "expect").Split('\n').Where(line => !line.StartsWith("request ", StringComparison.Ordinal));
        Assert.That(await DirectClient.MissesAsync(
            host.Port, SectionOf(test, "raw"), string.Join('\n', checks), stage), Is.Empty);
    }

    private static string Keep(List<string> messages, string message)
    {
        messages.Add(message);
        return message;
    }

    private static Method<string, string> MethodOf(int test) =>
        new(MethodType.DuplexStreaming, "test.Probe", $"Call{test}", s_text, s_text);

    private static string SectionOf(int test, string name) => Regex
        .Match(
            File.ReadAllText(Path.Join(CommandLine.Repository, $"data/proxy/grpc/test{test}")),
            $"<{name}>\n(.*?)\n</{name}>", RegexOptions.Singleline)
        .Groups[1].Value.Replace("%TESTNUMBER", $"{test}");

    /// <summary>Without steps it has no such method.</summary>
    private sealed class Service(int test, string steps, Stage stage) : IServiceMethodProvider<Service>
    {
        public void OnServiceMethodDiscovery(ServiceMethodProviderContext<Service> context) =>
            context.AddDuplexStreamingMethod(MethodOf(steps.Length > 0 ? test : 0), [], (_, input, output, call) =>
                PlayAsync(input, output, call));

        private async Task PlayAsync(
            IAsyncStreamReader<string> input, IServerStreamWriter<string> output, ServerCallContext call)
        {
            foreach (var step in steps.Split(' '))
            {
                switch (step)
                {
                    case ['!', .. var signal]:
                        stage.Signals.Raise(signal);
                        break;
                    case ['?', .. var wanted] when await input.MoveNext() && input.Current == wanted:
                    case "deadline" when call.Deadline < DateTime.UtcNow.AddSeconds(31):
                        break;
                    case ['?', ..] or "deadline":
                        throw new RpcException(new(StatusCode.InvalidArgument, step));
                    default:
                        await output.WriteAsync(step);
                        break;
                }
            }
        }
    }
}
