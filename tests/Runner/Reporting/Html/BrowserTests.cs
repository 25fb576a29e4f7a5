#if BROWSER
using Microsoft.Playwright;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Html;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Html;

/// <summary>Uses the page in a real browser: the one that <c>CHROMIUM</c> names, or else Debian's.</summary>
internal sealed class BrowserTests
{
    private readonly List<string> _complaints = [];
    private IPlaywright _playwright;
    private IBrowser _browser;
    private IPage _page;

    [OneTimeSetUp]
    public async Task StartAsync()
    {
        var path = Environment.GetEnvironmentVariable("CHROMIUM") is [_, ..] named ? named : "/usr/bin/chromium";
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = ["--disable-gpu", "--disable-quic"] });
    }

    [OneTimeTearDown]
    public async Task StopAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    [SetUp]
    public async Task OpenAsync()
    {
        const string markup = "<img src=x onerror=alert(1)>\"'</pre></script>";
        var events = Against(
            "nginx 1.2",
            Proxied(1, Miss("no Via", harm: "style")), Proxied(2), Proxied(12, Miss("two lengths", harm: "desync")),
            Proxied(13, Miss(markup, Weight.Warning)) with { Reproducer = markup }, Skipped(4) with { Unchosen = true });
        _complaints.Clear();
        _page = await _browser.NewPageAsync();
        _page.PageError += (_, error) => _complaints.Add(error);
        _page.Console += (_, message) => _complaints.Add(message.Text);
        _page.Request += (_, request) => _complaints.Add(request.Url);
        await _page.SetContentAsync(Written(stream => new HtmlReport(stream), events));
    }

    [TearDown]
    public async Task CloseAsync()
    {
        var images = await _page.Locator("img").CountAsync();
        await _page.CloseAsync();
        Assert.That((images, string.Join('\n', _complaints)), Is.EqualTo((0, "")));
    }

    [Test]
    public async Task ItOpensOnTheOverviewOfTheNamedTarget()
    {
        Assert.That(await _page.TitleAsync(), Is.EqualTo("nginx 1.2: failed"));
        await Assertions.Expect(_page.Locator("#topics")).ToBeInViewportAsync();
        Assert.That(await _page.InnerTextAsync("#counts"), Does.Contain("2 failures, 1 warning, 0 known deviations"));
        Assert.That(await _page.Locator(".cause em").AllInnerTextsAsync(), Is.EqualTo(["desync", "content", "style"]));
        Assert.That(await _page.GetAttributeAsync(".cause summary a", "href"), Is.EqualTo("https://www.rfc-editor.org/rfc/rfc9110#section-7.2"));
        Assert.That(await _page.Locator(".test[open]").CountAsync(), Is.Zero);
    }

    [Test]
    public async Task ItFiltersAndCollapses()
    {
        Assert.That(await ShownAsync(), Is.EqualTo("1 12 13 2"));
        await _page.ClickAsync("#topics a[data-topic=status]");
        Assert.That(await ShownAsync(), Is.EqualTo("12 13"));
        await _page.UncheckAsync("input[value=warning]");
        Assert.That(await ShownAsync(), Is.EqualTo("12"));
        await _page.SelectOptionAsync("#topic", "");
        await _page.FillAsync("#search", "NO via");
        Assert.That(await ShownAsync(), Is.EqualTo("1"));
        await _page.ClickAsync("#expand");
        Assert.That(await _page.Locator(".sequence:visible").CountAsync(), Is.EqualTo(1));
        await _page.ClickAsync("#collapse");
        Assert.That(await _page.Locator(".sequence:visible").CountAsync(), Is.Zero);
    }

    [Test]
    public async Task ACauseLeadsToAnExchangeThatIsDrawnOnceBetweenThreeLifelines()
    {
        await _page.Locator(".cause em").First.ClickAsync();
        await _page.Locator(".cause dd a").First.ClickAsync();
        var test = _page.Locator(".test[open]");
        var lanes = await EdgesAsync(test.Locator("header span"));
        var lifelines = lanes.ConvertAll(lane => (lane.Left + lane.Right) / 2);
        var arrows = (await EdgesAsync(test.Locator(".arrow")))
            .Select(arrow => (lifelines.FindIndex(x => Math.Abs(x - arrow.Left) < 2), lifelines.FindIndex(x => Math.Abs(x - arrow.Right) < 2)));

        Assert.That(arrows, Is.EqualTo([(0, 1), (1, 2), (1, 2), (0, 1)]));
        Assert.That(await test.Locator(".arrow.right code").AllInnerTextsAsync(), Is.EqualTo(["GET /ask", "GET /on"]));
        Assert.That((await test.InnerTextAsync()).Split("GET /ask[CR][LF]"), Has.Length.EqualTo(2));
        Assert.That(await test.TextContentAsync(), Does.Contain("proxy logged").And.Contain("| nc "));
    }

    private static async Task<List<(float Left, float Right)>> EdgesAsync(ILocator elements)
    {
        var boxes = await Task.WhenAll((await elements.AllAsync()).Select(element => element.BoundingBoxAsync()));
        return [.. boxes.Select(box => (box.X, box.X + box.Width))];
    }

    private async Task<string> ShownAsync() => string.Join(' ', await _page.Locator(".test:visible > summary > code").AllInnerTextsAsync());
}
#else
namespace RunTests.Tests.Runner.Reporting.Html;

internal sealed class BrowserTests
{
    [Test]
    public void ThePageWorksInABrowser() => Assert.Ignore("Install the package chromium, or name a browser in CHROMIUM.");
}
#endif
