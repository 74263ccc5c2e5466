// Keep "%" on the line of its number, in a report and in the book, whenever the text is written.
// The space stays a plain one, so the text is found and copied as it was typed.
addEventListener("DOMContentLoaded", () => {
  const LEFT_ALONE = "with-percent, pre, script, style, svg, .math";
  const unbroken = (textContent) =>
    Object.assign(document.createElement("span"), { textContent, style: "white-space: nowrap" });

  function join(root) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    const texts = root instanceof Text ? [root] : [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    for (const text of texts) {
      const parts = text.data.split(/([ \n]+%)/);
      if (parts.length === 1 || text.parentElement?.closest(LEFT_ALONE)) continue;
      // One element takes the text's place, since a flex box would set its parts side by side.
      const whole = document.createElement("with-percent");
      whole.append(...parts.map((part, at) => (at % 2 ? unbroken(part) : part)));
      text.replaceWith(whole);
    }
  }

  join(document.body);
  const joinAdded = (changes) => changes.forEach((change) => change.addedNodes.forEach(join));
  new MutationObserver(joinAdded).observe(document.body, { childList: true, subtree: true });
});
