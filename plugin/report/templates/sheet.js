// A finding written out: what it says, its drawing and its calculation. The screen and the print share it.

const MOST_NAMES = 12;

const tag = (name, text = words[name]) => html("span", { class: `tag ${name}` }, text);

/** Never rounds across 1, which would make a failure look sufficient. */
function utilisationText({ utilisation }) {
  if (utilisation == null) return "";
  if (utilisation >= 100) return utilisation.toFixed(0);
  return utilisation.toFixed(utilisation > 1 && utilisation < 1.005 ? 4 : 2);
}

function tagsOf(finding) {
  return [
    finding.state && finding.state !== finding.standing && tag(finding.state),
    finding.waiver?.matches(".lapsed") && tag("lapsed"),
  ];
}

function sheetHead(finding) {
  const { group, sheet, standing } = finding,
    used = utilisationText(sheet);
  return html(
    "header",
    {},
    html(
      "div",
      {},
      html(
        "p",
        {},
        tag(standing, standing === "warn" ? words.warning : words[standing]),
        html("code", {}, group.check),
      ),
      html("h2", {}, group.title),
      html("p", { class: "aside" }, sheet.source),
    ),
    used && html("p", { class: "used" }, html("b", {}, used), html("small", {}, words.utilisation)),
  );
}

const unitWord = (symbol) => data.units[symbol] ?? symbol;

function stepRow({ symbol, value, unit, formula, numbers, governs, origin, source }) {
  const sides = [...new Set([formula, numbers])].filter((side) => side && side !== value);
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, typeset(symbol)),
    html(
      "td",
      {},
      sides.map((side) => html("span", { class: "side" }, "= ", typeset(side), " ")),
      governs && html("small", {}, `${words.governs} `, typeset(governs)),
      origin && html("span", { class: "origin" }, origin),
      source && html("small", { class: "source" }, source),
    ),
    html("td", { class: "number" }, html("b", {}, value), unit === "°" ? unit : ` ${unitWord(unit)}`),
  );
}

function calculationOf(sheet) {
  if (!sheet.steps.length && !sheet.condition) return null;
  return [
    html("h3", {}, words.calculation),
    html("table", { class: "steps" }, html("tbody", {}, stepsOf(sheet).map(stepRow))),
    sheet.condition && html("p", { class: "condition" }, typeset(sheet.condition), ` ${unitWord(sheet.unit)}`),
  ];
}

function topicNote([assignee, due, comments]) {
  if (!assignee && !due && !comments.length) return null;
  return html(
    "div",
    { class: "topic" },
    assignee && html("p", {}, `${words.assigned} `, html("b", {}, assignee)),
    due && html("p", {}, `${words.due} `, html("b", {}, due.slice(0, 10))),
    comments.map((comment) => html("blockquote", {}, comment)),
  );
}

/** One sheet for `like` findings, drawn for the first. `links` go below it. */
function sheetOf(like, model, links = null) {
  const [finding] = like,
    { sheet } = finding;
  // A section helps where something was measured or blamed, unless the check has a drawing to scale of its own.
  const helps = (sheet.steps.length > 0 || finding.atFault.length > 0) && (!finding.drawing || finding.drawing.axes);
  const drawings = [finding.drawing, model && helps && sectionAt(model, finding)].filter(Boolean);
  const listOf = (label, items) =>
    items.length > 0 && html("p", { class: "aside" }, `${label} `, html("code", {}, items.join(", ")));
  return html(
    "article",
    { class: `sheet ${finding.standing}` },
    html(
      "div",
      { class: "opening" },
      html(
        "div",
        { class: "told" },
        sheetHead(finding),
        like.map((each) => html("p", { class: "message" }, each.message, " ", tagsOf(each))),
        finding.remedy && html("p", { class: "remedy" }, html("b", {}, words.remedy), finding.remedy),
        finding.waiver?.cloneNode(true),
        listOf(words.lacks, sheet.missing),
        finding.topic && topicNote(finding.topic),
      ),
      html("div", {}, drawings.map(figureOf)),
    ),
    calculationOf(sheet),
    sheet.notes.map((note) => html("p", { class: "aside note" }, note)),
    listOf(words.blocks, sheet.blocks),
    links,
  );
}

function chips(label, items, name, onPress) {
  if (!items.length) return null;
  const row = html("div", { class: "chips" });
  paged(row, items, (item) => button({ onclick: () => onPress(item) }, name(item)), MOST_NAMES, words.more);
  return [html("h3", {}, label), row];
}

function findingRow(finding, onPress, titled = false) {
  const used = utilisationText(finding.sheet);
  return button(
    { class: `row ${finding.standing}`, "data-finding": finding.number, onclick: () => onPress(finding) },
    html(
      "span",
      {},
      titled && html("b", {}, finding.group.title),
      html("span", { class: "said" }, finding.message),
      tagsOf(finding),
    ),
    used && html("span", { class: "ratio" }, used),
  );
}

function findingPage(finding, model, { toFinding, toElements }) {
  const key = sheetKey(finding),
    blamed = finding.atFault.map(({ element }) => element);
  const alike = finding.group.findings.filter(
    (other) =>
      other !== finding && other.sheet === finding.sheet && other.sheet.steps.length && sheetKey(other) === key,
  );
  const named = (label, some) =>
    chips(
      label,
      some,
      (element) => element.name,
      (element) => toElements([element]),
    );
  const isBlamed = new Set(blamed);
  return sheetOf([finding], model, [
    chips(words.alike, alike, (other) => other.name || other.number, toFinding),
    named(words.atFault, blamed),
    named(
      words.elements,
      finding.elements.filter((element) => !isBlamed.has(element)),
    ),
  ]);
}

/** The findings of some elements. A bar that no finding names stands under those of its member. */
function elementsPage(some, { toFinding, toElements }) {
  const [first] = some,
    single = some.length === 1,
    rows = html("div", { class: "rows" });
  const own = [...new Set(some.flatMap((element) => element.findings))].sort((a, b) => a.number - b.number);
  const inherited = single && !own.length && first.host?.findings;
  paged(rows, inherited || own, (finding) => findingRow(finding, toFinding, true), 60, words.more);
  const others = single ? [first.host].filter(Boolean) : some;
  return html(
    "article",
    { class: "element" },
    single && [
      html("h2", {}, first.name),
      html("p", { class: "aside" }, [first.ifcClass, first.madeOf, first.storey].filter(Boolean).join(" · ")),
      html("p", { class: "aside" }, html("code", {}, first.id)),
      !first.read && html("p", {}, tag("unread")),
    ],
    chips(
      single ? words.host : words.elements,
      others,
      (element) => element.name,
      (element) => toElements([element]),
    ),
    html("h3", {}, inherited ? `${words.findings}: ${first.host.name}` : words.findings),
    rows.children.length ? rows : html("p", { class: "aside" }, words.unjudged),
  );
}
