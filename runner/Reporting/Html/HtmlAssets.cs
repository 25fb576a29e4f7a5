namespace RunTests.Runner.Reporting.Html;

/// <summary>The style sheet and the script of the HTML report.</summary>
internal static class HtmlAssets
{
    public const string Style = """
        :root { color-scheme: light dark; --line: #8884; --shade: #8881; }
        body { font: 15px/1.45 system-ui, sans-serif; max-width: 75rem; margin: 1.5rem auto; padding: 0 1rem; }
        .passed { --tone: #2a9148; }
        .failed, .problem { --tone: #d8363a; }
        .flaky, .retried, .ignored { --tone: #b97a00; }
        .skipped { --tone: #808890; }
        h1, label, .problem, .test b, .test i { color: var(--tone); }
        h1 { margin-bottom: 0; }
        h3 { font-size: 1em; margin: .6rem 0 .3rem; }
        small { opacity: .75; }
        summary { cursor: pointer; }
        pre { font-size: 13px; margin: .4rem 0; padding: .5rem; background: var(--shade); white-space: pre-wrap; overflow-wrap: anywhere; }
        del, ins { text-decoration: none; }
        del { background: #f003; }
        ins { background: #0b43; }
        #timeline { display: grid; grid-template-columns: max-content 1fr; gap: 2px .6rem; line-height: 1.1; }
        #axis { display: flex; justify-content: space-between; }
        .slot { position: relative; background: var(--shade); overflow: hidden; }
        .slot a { position: absolute; height: 100%; min-width: 1px; background: var(--tone); box-shadow: inset -1px 0 #fff8; }
        .slot a.failed { min-width: 4px; }
        .slot a:hover { filter: brightness(1.4); }
        #filters { display: flex; flex-wrap: wrap; gap: .4rem 1rem; align-items: center; position: sticky; top: 0; z-index: 1; padding: .5rem 0; background: Canvas; }
        #search { flex: 1; min-width: 12rem; padding: .3rem; font: inherit; }
        .test { border-top: 1px solid var(--line); border-left: 4px solid var(--tone); padding: .25rem .6rem; scroll-margin-top: 4rem; }
        .test:target { background: var(--shade); }
        .test summary { display: grid; grid-template-columns: 4.5rem 3.2rem 1fr max-content; gap: .5rem; align-items: baseline; overflow-wrap: anywhere; }
        .test p { margin: .3rem 0; }
        table { width: 100%; border-spacing: 0 2px; }
        th { width: 11rem; text-align: left; vertical-align: top; font: 13px/2.2 system-ui, sans-serif; }
        td pre { margin: 0; }
        .received pre { background: #38f2; }
        .note pre { background: none; font-style: italic; }
        """;

    public const string Script = """
        const tests = [...document.querySelectorAll('.test')];
        const filters = document.getElementById('filters');
        function filter() {
          const outcomes = [...filters.querySelectorAll(':checked')].map(box => box.value);
          const words = document.getElementById('search').value.toLowerCase().split(/\s+/);
          for (const test of tests) {
            const text = test.dataset.words.toLowerCase();
            test.hidden = !outcomes.includes(test.dataset.outcome) || !words.every(word => text.includes(word));
          }
          document.getElementById('shown').textContent = tests.filter(test => !test.hidden).length + ' shown';
        }
        filters.addEventListener('input', filter);
        document.getElementById('timeline').addEventListener('click', event => {
          if (event.target.hash) {
            Object.assign(document.querySelector(event.target.hash), { hidden: false, open: true });
          }
        });
        filter();
        """;
}
