// Two changes to Sphinx's search, for the ids of claims and results.
document.addEventListener("DOMContentLoaded", () => {
  if (typeof Search === "undefined") return;
  const { _performSearch: perform, htmlToText } = Search;

  // An id gives its own row alone, and not the hundreds of ids that may begin with it.
  Search._performSearch = (query, ...terms) => {
    const hits = perform(query, ...terms);
    const wanted = `#${query.trim()}`.toLowerCase();
    const own = hits.filter(([, , anchor]) => anchor.toLowerCase() === wanted);
    return wanted.includes(".") && own.length ? own : hits;
  };

  // A hit shows the text of its row. Sphinx would read an id's dots as CSS classes.
  Search.htmlToText = (html, anchor) => {
    const target = anchor && `#${CSS.escape(anchor.slice(1))}`;
    return htmlToText(html.replaceAll("<br>", " "), target && `:is(tr:has(${target}), ${target})`);
  };
});
