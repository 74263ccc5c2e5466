// Replace the open page by a title page, a list of contents and the article of each given page.
// Return the headings, in their order.
async function joinPages({ site, address, version, doi, pages }) {
  await MathJax.startup.promise;
  const inside = new Set(pages.map(([name]) => name));
  const anchor = (name, id) => `${name}-${id}`.replace(/[^\w-]/g, "-");
  const contents = document.createElement("ul");

  const articles = pages.map(([name, html]) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    const article = page.querySelector("article.bd-article");
    const all = (selector) => article.querySelectorAll(selector);
    all(".tag_hide-input details, .headerlink, .equation-code, .viewcode-link").forEach((node) => node.remove());
    // On paper, a line that only offers a download says nothing.
    all("section > p > a[download]:only-child").forEach((link) => {
      if (link.parentNode.textContent === link.textContent) link.parentNode.remove();
    });
    // A name that is a download would else break at its hyphens.
    all("td a[download]").forEach((link) => link.parentNode.classList.add("one-line"));
    all("details").forEach((node) => (node.open = true));
    all("[id]").forEach((node) => (node.id = anchor(name, node.id)));
    article.id = anchor(name, "");
    all("img").forEach((node) => (node.src = new URL(node.getAttribute("src"), site + name)));
    // A link must not keep the path of the machine that made the PDF.
    all("a[href]").forEach((link) => {
      const url = new URL(link.getAttribute("href"), site + name);
      if (url.protocol !== "file:") return;
      const [page, id = ""] = url.href.slice(site.length).split("#");
      if (inside.has(page)) link.setAttribute("href", `#${anchor(page, decodeURI(id))}`);
      else if (address) link.setAttribute("href", address + url.href.slice(site.length));
      else link.replaceWith(...link.childNodes);
    });

    const part = page.querySelector(".bd-sidenav.current")?.previousElementSibling.textContent;
    if (part && part !== [...contents.querySelectorAll(".part")].at(-1)?.textContent) {
      contents.append(Object.assign(document.createElement("li"), { className: "part", textContent: part }));
    }
    const entry = contents.appendChild(document.createElement("li"));
    entry.className = page.querySelector("li.toctree-l2.current") ? "section" : "chapter";
    const link = entry.appendChild(document.createElement("a"));
    link.setAttribute("href", `#${article.id}`);
    link.innerHTML = '<span></span><span class="dots"></span><span class="page-number"></span>';
    link.firstChild.textContent = article.querySelector("h1").textContent;
    return article;
  });

  const cover = document.createElement("header");
  cover.className = "cover";
  cover.innerHTML =
    "<p>prodmaint</p><p>Planning production and preventive maintenance together</p>" +
    `<p>The prodmaint developers<br>Version ${version}<br></p>`;
  if (doi) cover.lastChild.append(`DOI ${doi}`, document.createElement("br"));
  cover.lastChild.append(address ?? "");
  const heading = Object.assign(document.createElement("h1"), { textContent: "Contents" });
  contents.className = "contents-list";
  document.title = `prodmaint ${version}`;
  document.body.replaceChildren(cover, heading, contents, ...articles);

  await Promise.all([...document.images].map((image) => image.decode()));
  // Before typesetting, while a formula in a heading is still text.
  const titles = [...document.querySelectorAll("h1, h2, h3, h4, h5, h6")].map((node) =>
    node.textContent.replace(/\\[()]/g, "").trim(),
  );
  await MathJax.typesetPromise();
  await document.fonts.ready;
  return titles;
}

// Write into the contents the page on which each anchor was printed.
function numberContents(pages) {
  for (const link of document.querySelectorAll(".contents-list a")) {
    link.lastChild.textContent = pages[link.getAttribute("href").slice(1)];
  }
}
