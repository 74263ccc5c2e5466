// On a narrow screen the lists of contents are drawers. The theme leaves one open after a choice.
addEventListener("click", ({ target }) => target.closest("dialog a[href]")?.closest("dialog").close());
