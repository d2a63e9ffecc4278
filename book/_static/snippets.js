// The snippet under a search result: a passage of the prose, with its maths typeset.
// Sphinx's own is cut from all of a page's text, code and TeX included.
(() => {
  const [BEFORE, LENGTH] = [80, 260]; // characters
  const NOT_PROSE = ".headerlink, script, style, svg, .stagelib-explorer, div.math, summary";

  /** A passage as its words, of which a formula is one. */
  function words(passage) {
    const formulas = [...passage.querySelectorAll(".math")].map((formula) => {
      const tex = formula.textContent;
      formula.textContent = "\uFFFC";
      return tex;
    });
    return (passage.textContent.match(/\S+/g) ?? []).map((word) => ({
      plain: word,
      full: word.replace(/\uFFFC/g, () => formulas.shift()),
    }));
  }

  Search.makeSearchSummary = (html, stems, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelectorAll(NOT_PROSE).forEach((element) => element.remove());
    const part = page.getElementById(anchor.slice(1)) ?? page.querySelector("article");
    const stemmer = new Stemmer();
    const phrases = Object.entries(OTHER_NAMES)
      .filter(([name]) => stems.has(stemmer.stemWord(name.toLowerCase())))
      .flatMap(([, ours]) => ours);
    // A stem may end in an "i" that stands for the word's "y".
    const sought = [...phrases, ...[...stems].map((stem) => stem.replace(/(?<=...)i$/, ""))];

    const passages = [...part.querySelectorAll("p, dt, .cell_input pre")].map((element) => {
      const all = words(element);
      const text = all.map((word) => word.plain).join(" ").toLowerCase();
      const places = sought.map((term) => text.indexOf(term)).filter((place) => place >= 0);
      const score = places.length - (element.matches("p") ? 0 : 0.5);
      return { all, score, place: places[0] ?? 0, code: element.matches("pre") };
    });
    const readable = passages.filter(({ all, code }) => !code || !all.some(hasTex));
    const best = readable.reduce((a, b) => (b.score > a.score ? b : a), readable[0]);

    const summary = Object.assign(document.createElement("p"), { className: "context" });
    if (!best) return summary;
    let position = 0;
    const start = Math.max(best.place - BEFORE, 0);
    const shown = best.all.filter((word) => {
      position += word.plain.length + 1;
      return position > start && position <= start + LENGTH;
    });
    const [head, tail] = [start ? "… " : "", position > start + LENGTH ? " …" : ""];
    summary.textContent = head + shown.map((word) => word.full).join(" ") + tail;
    // Typeset before it is shown, so that no search word is highlighted inside the TeX.
    const holder = Object.assign(document.createElement("div"), { className: "snippet" });
    MathJax.startup.promise = MathJax.startup.promise.then(async () => {
      holder.append(summary);
      await MathJax.typesetPromise([summary]);
      for (const term of sought) _highlightText(summary, term, "highlighted");
    });
    return holder;
  };

  function hasTex(word) {
    return /[\\$]/.test(word.plain);
  }
})();
