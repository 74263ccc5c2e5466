// Mark the words that a search found, and open the page at them.
const WORD = /([\p{L}\p{N}]+)/u;
const wordsOf = (text) => text.split(WORD).filter((_, at) => at % 2);

function markWords(element, words) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  // A mark inside a formula would break its TeX.
  for (const text of texts.filter((node) => !node.parentElement.closest(".math"))) {
    const parts = text.data.split(WORD).map((part) => {
      if (!words.includes(part.toLowerCase())) return part;
      return Object.assign(document.createElement("mark"), { textContent: part });
    });
    text.replaceWith(...parts);
  }
  element.normalize();
}

addEventListener("load", async () => {
  const words = new URLSearchParams(location.search).get("mark")?.split(" ");
  const passage = words && document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!passage) return;
  for (let node = passage; (node = node.parentElement.closest("details")); ) node.open = true;
  // Typesetting moves everything below a formula.
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  markWords(passage, words);
  // After Back or a reload, the browser returns to where the reader was.
  if (performance.getEntriesByType("navigation")[0].type !== "navigate") return;
  const first = passage.querySelector("mark") ?? passage;
  first.scrollIntoView({ behavior: "instant", block: "center", inline: "nearest" });
});
