// Ticks are kept in this browser, for this file and this work list alone.
const boxes = [...document.querySelectorAll("#work input")];
const key = `prodmaint ${location.pathname} ${document.body.dataset.fingerprint}`;

function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    document.querySelector("#ticks")?.replaceChildren("This browser does not keep the ticks.");
  }
}

function showTicks() {
  const ticked = new Set(withStorage((storage) => JSON.parse(storage.getItem(key))));
  boxes.forEach((box, row) => (box.checked = ticked.has(row)));
}

// Another tab may have the same report open.
addEventListener("storage", showTicks);
addEventListener("pageshow", showTicks);
addEventListener("change", () => {
  const ticked = boxes.flatMap((box, row) => (box.checked ? [row] : []));
  withStorage((storage) => storage.setItem(key, JSON.stringify(ticked)));
});

// What is folded is printed too.
let folded = [];
addEventListener("beforeprint", () => {
  folded = document.querySelectorAll("details:not([open])");
  folded.forEach((each) => (each.open = true));
});
addEventListener("afterprint", () => folded.forEach((each) => (each.open = false)));
