// The search page. PAGES comes from search_index.py; Stemmer and stopwords from Sphinx.
const EXCERPT = 260; // characters
const MOST_HITS = 100;
// What a passage earns, beyond holding every word. Among equals the first in the book wins.
const POINTS = {
  phrase: 4, // the words stand together
  definition: 8, // the term is stressed, makes up a heading, or is in a page's title
  first: 3, // its first use in the prose, where the book is likely to explain it
  name: 2, // an entry of the API is called so
  function: 7, // and is a function, which only a term's first definition then outranks
  literal: 6, // a flag or a name in code stands there as it was typed
  code: -3,
  borrowed: -2, // some of the words are only in the headings above it
};

const stemmer = new Stemmer();
const known = new Map();
const withoutAccents = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "");
function stems(text) {
  return wordsOf(withoutAccents(text).toLowerCase())
    .filter((word) => !stopwords.includes(word))
    .map((word) => known.get(word) ?? known.set(word, stemmer.stemWord(word)).get(word));
}
const spaced = (list) => ` ${list.join(" ")} `;

// Each passage belongs to a place: a section, a claim's row, or an entry of the API.
const passages = PAGES.flatMap(([page, own]) => {
  let place;
  return own.map((passage, at) => {
    const { kind, anchor, text } = passage;
    const named = (name) => ({ title: at ? `${own[0].text} › ${name}` : name });
    if (kind === "heading" || !place) place = named(text);
    if (kind === "api") place = named(anchor);
    place.stems ??= spaced(stems(place.title));
    return { ...passage, page, place, isTitle: !at, stems: spaced(stems(text)), next: own[at + 1] };
  });
});
const byId = new Map(passages.map((each) => [each.anchor.toLowerCase(), each]));
const vocabulary = new Set(known.values());

// The share of a heading or a stressed term that the query makes up, if that is half or more.
function share(phrase, text) {
  const part = phrase.trim().split(" ").length / text.trim().split(" ").length;
  return text.includes(phrase) && part >= 0.5 ? part : 0;
}

function score(passage, { query, patterns, phrase, first }) {
  const inside = patterns.filter((pattern) => passage.stems.includes(pattern));
  const around = (pattern) => inside.includes(pattern) || passage.place.stems.includes(pattern);
  if (!inside.length || !patterns.every(around)) return null;
  const together = passage.stems.includes(phrase);
  const terms = (passage.terms ?? []).map((term) => spaced(stems(term)));
  if (passage.kind === "heading") terms.push(passage.stems);
  const shares = terms.map((term) => share(phrase, term));
  const isCode = /^--|\w[._]\w/.test(query);
  const isName = passage.kind === "api" && `.${passage.anchor}`.toLowerCase().endsWith(`.${query}`);
  return (
    POINTS.phrase * together +
    POINTS.definition * Math.max(together && passage.isTitle, ...shares) +
    POINTS.first * (passage === first) +
    POINTS.name * isName +
    POINTS.function * (isName && "isFunction" in passage) +
    POINTS.literal * isCode * (passage.text.toLowerCase().includes(query) + isName) +
    POINTS.code * (passage.kind === "code") +
    POINTS.borrowed * (inside.length < patterns.length)
  );
}

// Return the best passage of each place, the best first, with the words to mark in it.
function search(typed) {
  const query = typed.trim().toLowerCase().replace(/\(\)$/, ""); // as in "solve()"
  // An id gives its own row alone, and not the hundreds of ids that may begin with it.
  if (byId.get(query)?.kind === "claim") return [{ ...byId.get(query), marks: [] }];
  // A word that the book lacks may be the start of one that it has.
  const patterns = stems(query).map((stem) => ` ${stem}${vocabulary.has(stem) ? " " : ""}`);
  const phrase = patterns.join("").replaceAll("  ", " ");
  const first = passages.find((passage) => !passage.kind && passage.stems.includes(phrase));
  const ranked = passages
    .map((passage) => ({ passage, points: score(passage, { query, patterns, phrase, first }) }))
    .filter(({ points }) => points !== null)
    .sort((a, b) => b.points - a.points);
  const best = new Map();
  for (const { passage } of ranked) if (!best.has(passage.place)) best.set(passage.place, passage);
  const matches = (word) => patterns.some((pattern) => spaced(stems(word)).includes(pattern));
  return [...best.values()].map((passage) => ({
    ...passage,
    marks: [...new Set(wordsOf(passage.text.toLowerCase()).filter(matches))],
  }));
}

function excerpt({ kind, text, next, marks }) {
  // A heading is in the hit's title already, so quote what follows it.
  if (kind === "heading") text = next && next.kind !== "heading" ? next.text : "";
  const words = text.split(" ");
  const first = words.findIndex((each) => wordsOf(each.toLowerCase()).some((w) => marks.includes(w)));
  const start = text.length > EXCERPT ? Math.max(0, first - 14) : 0;
  const rest = words.slice(start).join(" ");
  const shown = rest.length > EXCERPT ? rest.slice(0, EXCERPT).replace(/ \S*$/, " …") : rest;
  return (start ? "… " : "") + shown;
}

function listItem(hit) {
  const item = document.createElement("li");
  item.innerHTML = '<a></a><p class="context"></p>';
  const [link, context] = item.children;
  const marks = hit.marks.length ? `?${new URLSearchParams({ mark: hit.marks.join(" ") })}` : "";
  link.href = `${hit.page}${marks}#${hit.anchor}`;
  link.textContent = hit.place.title;
  context.textContent = excerpt(hit);
  markWords(item, hit.marks);
  return item;
}

const typed = new URLSearchParams(location.search).get("q") ?? "";
document.querySelectorAll("input[name=q]").forEach((input) => (input.value = typed));
if (typed.trim()) {
  const hits = search(typed);
  const [status, list] = document.querySelector("#search-results").children;
  const cut = hits.length > MOST_HITS ? ` These are the best ${MOST_HITS}.` : "";
  status.textContent = hits.length
    ? `Found in ${hits.length} ${hits.length === 1 ? "place" : "places"}.${cut}`
    : "Nothing was found. Try fewer words, or the start of a word.";
  list.append(...hits.slice(0, MOST_HITS).map(listItem));
} else document.querySelector(".bd-search-container input").focus();
