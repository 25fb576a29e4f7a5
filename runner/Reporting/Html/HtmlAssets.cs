namespace RunTests.Runner.Reporting.Html;

/// <summary>The style sheet and the script of the HTML report.</summary>
internal static class HtmlAssets
{
    public const string Style = """
        :root { color-scheme: light dark; --line: #8885; --shade: #8881; }
        body { font: 15px/1.45 system-ui, sans-serif; max-width: 86rem; margin: 1.5rem auto; padding: 0 1rem; }
        .clean { --tone: light-dark(#1d7a39, #4cc26e); }
        .failure, .problem { --tone: light-dark(#c4252a, #ff6b6e); }
        .warning { --tone: light-dark(#946200, #e0a62e); }
        .deviation { --tone: light-dark(#4a62ad, #8fa6f0); }
        .skipped { --tone: #808890; }
        h1, label, .problem, summary b, summary i, td b, td a { color: var(--tone); }
        h1 { margin-bottom: 0; font-size: 1.7em; overflow-wrap: anywhere; }
        h2 { font-size: 1.2em; }
        small { opacity: .8; }
        summary { cursor: pointer; }
        pre, code { font-size: 13px; }
        pre { margin: .4rem 0; padding: .5rem; background: var(--shade); white-space: pre-wrap; overflow-wrap: anywhere; }
        dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem 1rem; margin: .5rem 0; }
        dt { opacity: .7; }
        dd { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
        dd code, .reproducer pre { user-select: all; }
        mark { background: color-mix(in srgb, var(--tone) 16%, transparent); color: inherit; }
        del, ins { text-decoration: none; }
        del { background: #f003; }
        ins { background: #0b43; }

        #overview { display: flex; flex-wrap: wrap; gap: 0 2.5rem; }
        #overview > section { min-width: 0; overflow-x: auto; }
        #overview p { max-width: 26rem; }
        #causes { flex: 1 1 32rem; }
        th { text-align: left; font-weight: normal; padding: .1rem .5rem; }
        tr:first-child th, #topics tr:last-child { font-weight: bold; }
        td { padding: .1rem .5rem; }
        td[class] { background: color-mix(in srgb, var(--tone) 13%, transparent); }
        #topics { white-space: nowrap; }
        #topics a { text-decoration: none; display: block; }
        .compared { width: 100%; table-layout: fixed; overflow-wrap: anywhere; }
        .compared :is(th, td) { vertical-align: top; border-top: 1px solid var(--line); }

        #filters { display: flex; flex-wrap: wrap; gap: .4rem .8rem; align-items: center; padding: .5rem 0; }
        #filters { position: sticky; top: 0; z-index: 1; background: Canvas; }
        #search { flex: 1; min-width: 12rem; padding: .3rem; font: inherit; }
        .test, .cause { border-top: 1px solid var(--line); border-left: 4px solid var(--tone); padding: .25rem .6rem; }
        .test { scroll-margin-top: 6rem; }
        :is(.test, .cause) > summary { display: grid; gap: .5rem; align-items: baseline; overflow-wrap: anywhere; }
        :is(.test, .cause) > summary:hover { background: var(--shade); }
        .test > summary { grid-template-columns: 5.4rem 2.8rem 1fr max-content; }
        .cause > summary { grid-template-columns: 5.4rem 5.2rem 1fr max-content; }

        .sequence { --edge: 2.6rem; --life: linear-gradient(var(--line), var(--line)); margin: .8rem 0; padding: 0 var(--edge) .5rem; }
        .sequence { background: var(--life) left var(--edge) top 1.7rem / 2px 100%, var(--life) right var(--edge) top 1.7rem / 2px 100%; }
        .lanes3 { background: var(--life) left var(--edge) top 1.7rem / 2px 100%, var(--life) right var(--edge) top 1.7rem / 2px 100%,
          var(--life) center top 1.7rem / 2px 100%; }
        .sequence { background-repeat: no-repeat; }
        .sequence header { display: flex; justify-content: space-between; margin: 0 calc(-1 * var(--edge)); }
        .sequence header span { width: calc(2 * var(--edge)); text-align: center; outline: 1px solid; border-radius: 3px; }
        .front, .back { width: 50%; box-sizing: border-box; }
        .arrow, .note { margin: .4rem 0; }
        .back { margin-left: 50%; }
        .right { --ink: light-dark(#1b66c9, #6fb0ff); }
        .left { --ink: light-dark(#7b3fb8, #c59bf2); }
        .arrow summary { position: relative; padding: 0 .9rem; border-bottom: 2px solid var(--ink); overflow-wrap: anywhere; }
        .arrow summary::after { content: ''; position: absolute; bottom: -7px; border: 6px solid transparent; }
        .right summary::after { right: -6px; border-left: 11px solid var(--ink); }
        .left summary::after { left: -6px; border-right: 11px solid var(--ink); }
        .arrow pre { margin: .4rem .9rem; font-size: 12px; max-height: 18rem; overflow: auto; }
        .note { padding: 0 .9rem; font-style: italic; font-size: 13px; overflow-wrap: anywhere; }
        .note:not(.front) { text-align: right; }

        #timeline { display: grid; grid-template-columns: max-content 1fr; gap: 2px .6rem; line-height: 1.1; }
        #axis { display: flex; justify-content: space-between; }
        .slot { position: relative; background: var(--shade); overflow: hidden; }
        .slot a { position: absolute; height: 100%; min-width: 1px; background: var(--tone); box-shadow: inset -1px 0 #fff8; }
        .slot a.failure { min-width: 4px; }
        .slot a:hover { filter: brightness(1.4); }
        @media (max-width: 40rem) { :is(.test, .cause) > summary { display: flex; flex-wrap: wrap; gap: 0 .5rem; } }
        """;

    public const string Script = """
        const tests = [...document.querySelectorAll('.test')];
        const [filters, search, topic, level, shown, expand, collapse] =
          ['filters', 'search', 'topic', 'level', 'shown', 'expand', 'collapse'].map(id => document.getElementById(id));
        function filter() {
          const kinds = [...filters.querySelectorAll('input:checked')].map(box => box.value);
          const words = search.value.toLowerCase().split(/\s+/);
          for (const test of tests) {
            const text = test.dataset.words.toLowerCase();
            test.hidden = !kinds.includes(test.dataset.kind) || !words.every(word => text.includes(word))
              || ![topic, level].every(choice => ['', test.dataset[choice.id]].includes(choice.value));
          }
          shown.textContent = tests.filter(test => !test.hidden).length + ' shown';
        }
        function reveal(hash) {
          if (/^#t\d+$/.test(hash)) {
            Object.assign(document.querySelector(hash) ?? {}, { hidden: false, open: true });
          }
        }
        filters.addEventListener('input', filter);
        expand.addEventListener('click', () => tests.forEach(test => test.open = !test.hidden));
        collapse.addEventListener('click', () => tests.forEach(test => test.open = false));
        document.addEventListener('click', event => {
          const link = event.target.closest('a');
          if (link?.dataset.level) {
            [topic.value, level.value] = [link.dataset.topic, link.dataset.level];
            filter();
          }
          reveal(link?.hash);
        });
        filter();
        reveal(location.hash);
        """;
}
