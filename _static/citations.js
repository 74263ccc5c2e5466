// Each result's button copies its citation. The theme brings ClipboardJS.
addEventListener("load", () => {
  if (!document.querySelector("button.copy-citation")) return;
  const report = words => ({ trigger }) => {
    trigger.textContent = words;
    setTimeout(() => (trigger.textContent = "Copy citation"), 2000);
  };
  new ClipboardJS("button.copy-citation")
    .on("success", report("Copied"))
    .on("error", report("Could not copy"));
});
