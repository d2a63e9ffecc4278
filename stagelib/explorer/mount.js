// An explorer in its place on a page, with the buttons that belong there.

function prepareRoot(root, label) {
  fill(root, { role: "group", "aria-label": label, "data-lm-suppress-shortcuts": true }, []);
}

/** Put an explorer in `root`. `report` is told the values whenever the reader changes them. */
function mount(root, spec, values, report) {
  const explorer = makeExplorer(spec, () => report?.(explorer.values()));
  if (JSON.stringify(values) !== JSON.stringify(explorer.values()))
    explorer.set(values, spec.starts);
  const tools = [fullScreenButton(root)];
  const legend = html("span", { class: "sl-hint" }, "Faint lines: before the sliders moved.");
  prepareRoot(root, spec.title || "Explorer");
  root.replaceChildren(explorer.node, html("div", { class: "sl-tools" }, legend));
  // A notebook's address does not lead anyone else to its outputs.
  if (!report && !root.closest(".jp-OutputArea")) {
    const identity = identify(root, spec.title);
    tools.push(
      copyButton("Copy link", () => {
        const link = linkTo(identity, explorer);
        if (location.protocol !== "about:") history.replaceState(history.state, "", link);
        return link;
      }),
    );
    watchLinks(root, identity, explorer);
  }
  legend.before(...tools);
  root.stagelib = explorer;
  return explorer;
}
