using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace RunTests.Servers.Fixtures.Handlers;

/// <summary><c>/curltest/echo</c>: the request's body, streamed back.</summary>
internal static class EchoHandler
{
    private const int MostInMemory = 256 * 1024;

    /// <param name="spoolFolder">Where a large body waits, if it must.</param>
    public static async Task RespondAsync(HttpContext context, string spoolFolder)
    {
        var (request, gone) = (context.Request, context.RequestAborted);
        context.Response.ContentType = request.ContentType ?? "application/octet-stream";
        if (!request.Headers.ContainsKey("X-Forwarded-For"))
        {
            await request.Body.CopyToAsync(context.Response.Body, gone);
            return;
        }

        // httpd reads no response until it has sent the whole request, and Caddy stops sending once one starts.
        await using var spool = new FileBufferingReadStream(request.Body, MostInMemory, bufferLimit: null, spoolFolder);
        await spool.DrainAsync(gone);
        spool.Position = 0;
        await spool.CopyToAsync(context.Response.Body, gone);
    }
}
