// The findings and elements, from the page's own list and from what page_data.py packed.

const data = JSON.parse(byId("data").textContent);
const { words, texts } = data;
const STANDINGS = ["fail", "warn", "waived", "not-verified", "pass"];

const elements = data.elements.map(([id, name, ifcClass, storey, madeOf, host, read]) => ({
  id, name: texts[name].trim() || id, ifcClass: texts[ifcClass], storey: texts[storey], madeOf: texts[madeOf],
  host, read, findings: [], bodies: [], bars: [],
}));
for (const element of elements) {
  element.host = elements[element.host];
  element.storey ??= element.host?.storey;
}

const sheets = data.sheets.map(([check, source, steps, condition, unit, utilisation, notes, missing, blocks]) => {
  const said = (numbers) => numbers.map((number) => texts[number]);
  return {
    check, source: texts[source], steps, condition, unit, utilisation,
    notes: said(notes), missing: said(missing), blocks: said(blocks),
  };
});

const stepsOf = (sheet) => sheet.steps.map((number) => {
  const [symbol, value, numbers, ...rest] = data.steps[number];
  const [unit, formula, governs, origin, source] = rest.map((text) => texts[text]);
  return { symbol: texts[symbol], value, numbers, unit, formula, governs, origin, source };
});

const findings = [];
// The findings of one check under one heading.
const groups = [...document.querySelectorAll("#findings details")].map((details) => {
  const check = details.querySelector("code").textContent;
  const title = details.querySelector("b").textContent || check;
  const group = { standing: details.parentNode.className, check, title, system: data.systems[check] };
  group.findings = Array.from(details.querySelectorAll("li"), (item) => readFinding(item, group));
  return group;
});

function readFinding(item, group) {
  const [sheet, name, named, atFault, location, drawing, state, topic] = data.findings[findings.length];
  const [point, size, along, end] = location ?? [];
  const [message, ...rest] = item.children;
  const finding = {
    number: findings.length + 1, group, standing: group.standing, sheet: sheets[sheet], name: texts[name], state,
    message: message.textContent,
    remedy: rest.find((part) => part.matches(".remedy"))?.textContent,
    waiver: rest.find((part) => part.matches(".waiver")),
    elements: named.map((number) => elements[number]),
    atFault: atFault.map(([number, ordinals]) => ({ element: elements[number], ordinals })),
    // A distance of nothing is shown as a point.
    location: point && { point, size, along, end: end && norm(minus(end, point)) >= 0.5 ? end : null },
    drawing: data.drawings[drawing],
    topic: data.topics[texts[topic]],
  };
  for (const element of finding.elements) element.findings.push(finding);
  findings.push(finding);
  return finding;
}

/** Findings with the same key have the very same working and conclusion, and share a sheet. */
const sheetKey = (finding) =>
  [finding.standing, data.findings[finding.number - 1][0], finding.remedy, finding.waiver?.textContent].join("\n");

/** A location is rounded; where the sheet has the same length, both show the sheet's figure. */
function measuredText({ location, sheet }) {
  const length = norm(minus(location.end, location.point));
  const off = (step) => Math.abs(step.value - length);
  const same = stepsOf(sheet).filter((step) => step.unit === "mm" && off(step) < 0.15).sort((a, b) => off(a) - off(b));
  return same[0]?.value ?? inMm(length);
}

const inMm = (length) => String(Number(length.toFixed(length < 100 ? 1 : 0)));

const searchedText = (finding) => finding.searched ??= [
  finding.message, finding.remedy, finding.waiver?.textContent, finding.group.title, finding.group.check,
  finding.sheet.source, ...finding.sheet.missing, ...finding.elements.flatMap(({ name, id }) => [name, id]),
].join("\n").toLowerCase();

/** `matching` are the findings that all filters but the status let through, and `listed` those that all do. */
function filtered({ standings, system, storey, state, text }) {
  const terms = text.toLowerCase().split(/\s+/).filter(Boolean);
  const matching = findings.filter((finding) =>
    (!system || finding.group.system === system) &&
    (!state || finding.state === state) &&
    (!storey || finding.elements.some((element) => !element.host && element.storey === storey)) &&
    terms.every((term) => searchedText(finding).includes(term)));
  const listed = standings.size ? matching.filter((finding) => standings.has(finding.standing)) : matching;
  return { matching, listed, storey, narrowed: listed.length < findings.length };
}
