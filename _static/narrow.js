// What is too wide for the screen is either stacked, or scrolls sideways and says so.
// narrow.css has the look of both.

// Centred, a numbered equation would keep as much room on its left as its number takes.
if (window.MathJax && matchMedia("(max-width: 540px)").matches) {
  MathJax.chtml = { displayAlign: "left" };
}

addEventListener("DOMContentLoaded", () => {
  const PROSE = 30; // characters in a column's average cell
  const all = (selector) => [...document.querySelectorAll(`article.bd-article :is(${selector})`)];

  // On a phone, each row of a table of prose becomes a block, with its headers beside the values.
  for (const table of all("table:not(.claim-grid, :has([rowspan], [colspan]))")) {
    if (!table.tHead || !table.tBodies.length) continue;
    const headers = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
    const rows = [...table.tBodies[0].rows];
    const length = (cell) => cell?.textContent.trim().length ?? 0;
    const isProse = headers.map(
      (_, at) => rows.reduce((sum, row) => sum + length(row.cells[at]), 0) > PROSE * rows.length,
    );
    if (headers.length < 3 || !(isProse.includes(true) || table.matches(".claim-table"))) continue;
    table.classList.add("stacked");
    for (const cell of rows.flatMap((row) => [...row.cells])) {
      if (cell.cellIndex) cell.dataset.header = headers[cell.cellIndex];
      cell.classList.toggle("prose", isProse[cell.cellIndex] || !cell.cellIndex);
      cell.classList.toggle("blank", !length(cell));
    }
  }

  // A figure keeps a size at which its text can be read. A tap fits it to the screen, and back.
  for (const image of all("img")) {
    const frame = Object.assign(document.createElement("div"), { className: "figure-frame" });
    image.replaceWith(frame);
    frame.append(image);
    frame.addEventListener("click", () => frame.classList.toggle("fitted"));
  }

  const update = (box) => {
    const hidden = box.scrollWidth - box.clientWidth;
    box.classList.toggle("scrolls", hidden > 2);
    box.classList.toggle("more-right", hidden - box.scrollLeft > 2);
    if (hidden > 2) box.tabIndex = 0; // for the arrow keys
  };
  const boxes = [];
  const sizes = new ResizeObserver((changes) =>
    // In the next frame, since the hint changes the size that is being observed.
    requestAnimationFrame(() => changes.forEach(({ target }) => update(target))),
  );
  const watch = (box) => {
    boxes.push(box);
    sizes.observe(box);
    box.addEventListener("scroll", () => update(box), { passive: true });
  };
  all(".pst-scrollable-table-container, .text_html, div.math, pre, .figure-frame").forEach(watch);

  const updateAll = () => {
    // A formula in a sentence cannot wrap, so one that is wider than the line gets its own.
    const isCut = (span) => span.querySelector("mjx-math")?.offsetWidth > span.clientWidth + 2;
    for (const formula of all("span.math:not(.long)").filter(isCut)) {
      formula.classList.add("long");
      watch(formula);
    }
    boxes.forEach(update);
  };
  document.addEventListener("toggle", updateAll, true); // A folded part was opened.
  addEventListener("resize", updateAll); // The phone was turned.
  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    updateAll();
  });
});
