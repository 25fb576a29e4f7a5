using Microsoft.AspNetCore.Http;

namespace RunTests.Servers.Fixtures.Handlers;

/// <summary>
/// <c>/curltest/tweak</c>: a response as slow, as long or as broken as its query says. The body is all <c>X</c>.
/// </summary>
internal static class TweakHandler
{
    /// <summary>How long <c>body_error=timeout</c> stays silent before it gives up on the response.</summary>
    private static readonly TimeSpan s_silence = TimeSpan.FromSeconds(3);

    public static async Task RespondAsync(HttpContext context, ResponseHolds holds)
    {
        var (response, gone) = (context.Response, context.RequestAborted);
        await context.Request.Body.CopyToAsync(Stream.Null, gone);
        var (tweak, problem) = Tweak.Parse(context.Request.QueryString.Value ?? "");
        if (tweak is null)
        {
            (response.StatusCode, response.ContentType) = (StatusCodes.Status400BadRequest, "text/plain");
            await response.WriteAsync($"{problem}\n", gone);
            return;
        }
        await Task.Delay(tweak.Delay, gone);
        (response.StatusCode, response.ContentType) = (tweak.Status, "application/octet-stream");
        response.Headers["request-id"] = tweak.Id;
        if (tweak.Status is not (204 or 205 or 304) && !HttpMethods.IsHead(context.Request.Method))
        {
            await response.Body.FlushAsync(gone);
            await SendBodyAsync(context, tweak, holds);
        }
    }

    private static async Task SendBodyAsync(HttpContext context, Tweak tweak, ResponseHolds holds)
    {
        var gone = context.RequestAborted;
        var chunk = new byte[tweak.ChunkSize];
        chunk.AsSpan().Fill((byte)'X');
        var chunks = tweak.BodyError == BodyError.None ? tweak.Chunks : Math.Min(tweak.Chunks, 1);
        for (var index = 0; index < chunks; index++)
        {
            await Task.Delay(tweak.ChunkDelay, gone);
            await context.Response.Body.WriteAsync(chunk, gone);
            await (index == 0 ? holds.PassAsync(tweak.Id).WaitAsync(gone) : Task.CompletedTask);
        }
        if (tweak.BodyError == BodyError.Reset)
        {
            context.Abort();
        }
        else if (tweak.BodyError == BodyError.Timeout)
        {
            // An exception is how a handler has Kestrel close the connection in good order, but without the last chunk.
            await Task.Delay(s_silence, gone);
            throw new TimeoutException();
        }
    }
}
