// The findings and elements, from the page's own list and from what page_data.py packed.

const data = JSON.parse(byId("data").textContent);
const { words, texts } = data;
const STANDINGS = ["fail", "warn", "waived", "not-verified", "pass"];

const elements = data.elements.map(([id, name, ifcClass, storey, madeOf, host, read]) => ({
  id,
  name: texts[name].trim() || id,
  ifcClass: texts[ifcClass],
  storey: texts[storey],
  madeOf: texts[madeOf],
  host,
  read,
  findings: [],
  bodies: [],
  bars: [],
}));
for (const element of elements) {
  element.host = elements[element.host];
  element.storey ??= element.host?.storey;
}

const sheets = data.sheets.map(([check, source, steps, condition, unit, utilisation, notes, missing, blocks]) => {
  const said = (numbers) => numbers.map((number) => texts[number]);
  return {
    check,
    source: texts[source],
    steps,
    condition,
    unit,
    utilisation,
    notes: said(notes),
    missing: said(missing),
    blocks: said(blocks),
  };
});

const stepsOf = (sheet) =>
  sheet.steps.map((number) => {
    const [value, numbers, ...rest] = data.steps[number];
    const [symbol, unit, formula, governs, origin, source] = rest.map((text) => texts[text]);
    return { symbol, value, numbers, unit, formula, governs, origin, source };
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
  const [from, to, size, along, corners = []] = location ?? [];
  const origin = data.shapes?.origin ?? [0, 0, 0];
  const [point, end, ...via] = [from, to, ...corners].map((world) => world && minus(world, origin));
  const touching = end && norm(minus(end, point)) < 0.5;
  const [message, ...rest] = item.children;
  const finding = {
    number: findings.length + 1,
    group,
    standing: group.standing,
    sheet: sheets[sheet],
    name: texts[name],
    state,
    message: message.textContent,
    remedy: rest.find((part) => part.matches(".remedy"))?.textContent,
    waiver: rest.find((part) => part.matches(".waiver")),
    elements: named.map((number) => elements[number]),
    atFault: atFault.map(([number, ordinals]) => ({ element: elements[number], ordinals })),
    location: point && { point, size, along, via, end: touching ? null : end, touching },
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

const searchedText = (finding) =>
  (finding.searched ??= [
    finding.message,
    finding.remedy,
    finding.waiver?.textContent,
    finding.group.title,
    finding.group.check,
    finding.sheet.source,
    ...finding.sheet.missing,
    ...finding.elements.flatMap(({ name, id }) => [name, id]),
  ]
    .join("\n")
    .toLowerCase());

/** `matching` are the findings that all filters but the status let through, and `listed` those that all do. */
function filtered({ standings, system, storey, state, text }) {
  const terms = text.toLowerCase().split(/\s+/).filter(Boolean);
  const matching = findings.filter(
    (finding) =>
      (!system || finding.group.system === system) &&
      (!state || finding.state === state) &&
      (!storey || finding.elements.some((element) => !element.host && element.storey === storey)) &&
      terms.every((term) => searchedText(finding).includes(term)),
  );
  const listed = standings.size ? matching.filter((finding) => standings.has(finding.standing)) : matching;
  return { matching, listed, storey, narrowed: listed.length < findings.length };
}
