// The document that goes on paper. It is put together only when it is printed.

const MOST_PRINTED_SHEETS = 600;

const isUrgent = (finding) => ["fail", "warn", "waived"].includes(finding.standing);

function printedCopy(node) {
  const copy = node.cloneNode(true);
  for (const each of [copy, ...copy.querySelectorAll("*")]) {
    for (const name of ["id", "hidden", "tabindex"]) each.removeAttribute(name);
    if (each.matches("details")) each.open = true;
    if (each.matches("button")) each.remove();
  }
  return copy;
}

function checksTable(listed) {
  const standings = STANDINGS.filter((name) => listed.some((finding) => finding.standing === name));
  const rows = Array.from(
    groupedBy(listed, (finding) => finding.group.check),
    ([check, own]) => {
      const under = groupedBy(own, (finding) => finding.standing);
      return html(
        "tr",
        {},
        html("td", {}, own[0].group.title, " ", html("code", {}, check), html("small", {}, own[0].sheet.source)),
        standings.map((name) => html("td", { class: `number ${name}` }, under.get(name)?.length)),
      );
    },
  );
  const heads = standings.map((name) => html("th", { class: `number ${name}` }, words[name]));
  const head = html("thead", {}, html("tr", {}, html("th", {}, words.checks), heads));
  return html("table", { class: "checks" }, head, html("tbody", {}, rows));
}

function signatures() {
  const line = (label) => html("td", {}, label);
  const rows = [words.checkedBy, words.approvedBy].map((who) =>
    html("tr", {}, [who, words.date, words.signature].map(line)),
  );
  const files = printedCopy(document.querySelector("footer"));
  return html("div", { class: "signatures" }, html("table", {}, html("tbody", {}, rows)), files);
}

/** `job` is a finding for its sheet alone, "urgent" or "listed". */
function printout(job, { list, model, picture, overview }) {
  const verdict = printedCopy(byId("verdict")),
    { listed } = list.selection;
  // Every code point is escaped, so that no file name can end the CSS string.
  const running = Array.from(document.title, (letter) => `\\${letter.codePointAt(0).toString(16)} `).join("");
  document.documentElement.style.setProperty("--running", `"${running}"`);
  verdict.classList.add("verdict");
  if (job.sheet) {
    const like = job.group.findings.filter((other) => other !== job && sheetKey(other) === sheetKey(job));
    return html(
      "div",
      { id: "printout" },
      verdict.querySelector(".files"),
      sheetOf([job, ...like], model),
      signatures(),
    );
  }
  const shared = [...groupedBy(job === "urgent" ? listed.filter(isUrgent) : listed, sheetKey).values()];
  const left = shared.splice(MOST_PRINTED_SHEETS).length,
    filters = list.described.join(", ");
  return html(
    "div",
    { id: "printout" },
    verdict,
    html("p", { class: "aside" }, job === "urgent" ? words.printUrgent : words.printListed),
    filters && html("p", {}, html("b", {}, `${words.filtered} ${filters}`), ` · ${list.tally.textContent}`),
    left > 0 && html("p", {}, html("b", {}, filledIn(words.sheetsLeft, { n: left }))),
    picture && html("div", { class: "picture" }, picture, legend()),
    signatures(),
    printedCopy(overview),
    shared.length > 0 &&
      html(
        "div",
        { class: "sheets" },
        shared.map((like) => sheetOf(like, model)),
      ),
    listed.length > 0 && checksTable(listed),
    filled(printedCopy(byId("quantities")), { class: "quantities" }, []),
  );
}

function legend() {
  const names = STANDINGS.filter((name) => groups.some((group) => group.standing === name));
  if (byId("unread")) names.push("unread");
  return html(
    "p",
    { class: "legend" },
    [...names, "unjudged"].map((name) => html("span", { class: name }, words[name])),
  );
}
