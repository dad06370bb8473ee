// Lays out the page and ties the list, the 3D view and the side panel together.

const CARDS_AT_FIRST = 4;

const model = data.shapes && (await readModel(data.shapes));
const overview = byId("overview"),
  quantities = byId("quantities");
const links = { toFinding: (finding) => choose({ finding }), toElements: (some) => choose({ some }, true) };
const list = new FindingList(
  () => choose(list.selection.listed.includes(chosen.finding) ? chosen : {}),
  links.toFinding,
);
const panel = html("aside", { id: "panel", tabindex: -1 }),
  stage = html("div", { id: "stage" });
// A finding, some elements, or neither for the overview.
let chosen = {},
  viewer = null,
  seeThrough = false,
  printJob = null;

function choose(choice, fly = false) {
  const before = chosen,
    hadFocus = panel.contains(document.activeElement) && document.activeElement;
  const { finding, some } = (chosen = choice);
  const page = finding ? findingPage(finding, model, links) : some && elementsPage(some, links);
  panel.replaceChildren(...(page ? [panelBar(finding), page] : [overview, footer]));
  if (page || before.finding || before.some) panel.scrollTop = 0;
  if (hadFocus) (panel.querySelector(`[name="${hadFocus.name}"]:enabled`) ?? panel).focus({ preventScroll: true });
  showQuantities(false);
  list.mark(finding);
  address(finding);
  if (!viewer) return;
  if (finding) showFinding(finding);
  else if (some) showElements(some, fly);
  else {
    viewer.show(wholeScene(model, list.selection, seeThrough));
    if (before.finding || fly) viewer.flyTo(model.corners, USUAL_ANGLES);
  }
}

function address(finding) {
  try {
    history.replaceState(null, "", location.href.split("#")[0] + (finding ? `#${finding.number}` : ""));
  } catch {
    // A preview in a sandboxed frame may not change its address.
  }
}

function showFinding(finding) {
  const { location: at, standing } = finding,
    blamed = blamedIn(finding);
  const things = blamed.length ? blamed : finding.elements.flatMap(thingsOf);
  const measured = at?.end ? norm(minus(at.end, at.point)) : 0;
  // A location without a direction is the middle of a member, not a place in it.
  const precise = at && (at.along || at.end || !things.length || at.size < diagonalOf(boxRound(things)) / 2);
  const reach = precise && Math.max(at.size, measured * 1.3, 700);
  const spot = precise && { point: between(at.point, at.end ?? at.point, 0.5), reach };
  const mark = precise && (distanceOf(model, finding) ?? { ends: [at.point] });
  viewer.show(closeScene(model, finding.elements, blamed, standing, spot), mark);
  const box = spot ? boxAbout(spot.point, spot.reach * 0.45) : things.length ? boxRound(things) : model.box;
  viewer.flyTo(cornersOf(box), anglesFor(at?.along));
}

function showElements(some, fly) {
  const things = some.flatMap(thingsOf),
    worst = some.map((element) => element.findings[0]).filter(Boolean);
  const standing = STANDINGS.find((name) => worst.some((finding) => finding.standing === name));
  const marked = things.filter((thing) => thing.line || thing.role === EMBED);
  viewer.show(closeScene(model, some, marked, some[0].read ? (standing ?? "ink") : "unread", null));
  if (fly && things.length) {
    viewer.flyTo(cornersOf(boxRound([...things, { box: boxAbout(middleOf(things[0].box), 400) }])));
  }
}

function neighbour(step) {
  const { listed } = list.selection;
  return listed[listed.indexOf(chosen.finding) + step];
}

function panelBar(finding) {
  const stepper = (name, step, sign) => {
    const onclick = () => links.toFinding(neighbour(step));
    return button({ name, onclick, disabled: !neighbour(step), title: words[name], "aria-label": words[name] }, sign);
  };
  const { listed } = list.selection,
    place = listed.indexOf(finding) + 1;
  return html(
    "div",
    { class: "bar" },
    button({ name: "overview", onclick: () => choose({}) }, `← ${words.overview}`),
    finding && [
      html("span", { class: "aside" }, place > 0 && `${place} / ${listed.length}`),
      stepper("previous", -1, "↑"),
      stepper("next", 1, "↓"),
      button({ name: "print", onclick: () => printOut(finding) }, words.print),
    ],
  );
}

function printOut(job) {
  printJob = job;
  printMenu.open = false;
  print();
}

function showQuantities(shown) {
  document.body.classList.toggle("counting", shown);
  tabs.forEach((tab, n) => tab.setAttribute("aria-pressed", Boolean(n) === shown));
}

/** A long section of the overview starts with its first few entries. */
function shorten(entries) {
  const rest = [...entries].slice(CARDS_AT_FIRST);
  if (rest.length < 2) return;
  const hide = (hidden) => rest.forEach((entry) => (entry.hidden = hidden));
  const more = button({ class: "more" }, `${words.more} (${rest.length})`);
  more.addEventListener("click", () => {
    hide(false);
    more.remove();
    rest[0].focus();
  });
  hide(true);
  rest[0].closest("section").append(more);
}

function startViewer() {
  try {
    viewer = new Viewer(model, (element) => element && choose({ some: [element] }));
  } catch {
    return stage.append(html("p", { class: "fallback" }, words.noWebgl));
  }
  const glass = button({ "aria-pressed": "false" }, words.seeThrough);
  glass.addEventListener("click", () => {
    glass.setAttribute("aria-pressed", (seeThrough = !seeThrough));
    choose({});
  });
  stage.append(
    viewer.canvas,
    viewer.overlay,
    html("div", { class: "tools" }, button({ onclick: () => choose({}, true) }, words.whole), glass),
    html("div", { class: "key" }, legend(), html("p", { class: "aside" }, words.gestures)),
  );
  viewer.flyTo(model.corners, USUAL_ANGLES, true);
}

function onKey(event) {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const { key, target } = event,
    searching = target === list.fields.text;
  if (target.matches("select") || (searching && !["ArrowDown", "Enter"].includes(key))) return;
  // In the panel and among the quantities the arrows scroll.
  const arrows = !panel.contains(target) && !document.body.matches(".counting");
  const step = { j: 1, k: -1, ArrowDown: arrows && 1, ArrowUp: arrows && -1, Enter: searching && 1 }[key];
  if (step) {
    if (list.typing) list.changed();
    if (neighbour(step)) links.toFinding(neighbour(step));
    if (searching) list.body.querySelector("[aria-current]")?.focus();
  } else if (key === "/") list.fields.text.focus();
  else if (key === "Escape") printMenu.open ? (printMenu.open = false) : choose({});
  else return;
  event.preventDefault();
}

const footer = printedCopy(document.querySelector("footer"));
const tabs = [words.findings, words.quantities].map((name, n) =>
  button({ onclick: () => showQuantities(Boolean(n)) }, name),
);
const printMenu = html(
  "details",
  { id: "print" },
  html("summary", {}, words.print),
  html(
    "div",
    {},
    button({ onclick: () => printOut("urgent") }, words.printUrgent),
    button({ onclick: () => printOut("listed") }, words.printListed),
  ),
);
const tabBar = html("div", { class: "tabs", hidden: !quantities.children.length }, tabs);
byId("verdict").append(html("div", { class: "actions" }, tabBar, printMenu));
document.querySelector("main").replaceChildren(list.node, stage, panel);
document.documentElement.classList.add("live", model ? "with-model" : "without-model");

for (const node of [overview, quantities].flatMap((part) => [...part.querySelectorAll("[data-elements]")])) {
  pressable(node, () => links.toElements(node.dataset.elements.split(" ").map((number) => elements[number])));
}
for (const card of overview.querySelectorAll("[data-key]")) {
  pressable(card, () => list.reset(["not-verified"], card.dataset.key));
}
for (const entries of ["[data-key]", "#notices li"]) shorten(overview.querySelectorAll(entries));
if (byId("unread-flag"))
  pressable(byId("unread-flag"), () => {
    choose({});
    panel.scrollTop = 0;
  });
const gravest = findings.filter((finding) => finding.standing === "fail" && finding === finding.group.findings[0]);
if (gravest.length) {
  const rows = html(
    "div",
    { class: "rows" },
    gravest.slice(0, 3).map((finding) => findingRow(finding, links.toFinding, true)),
  );
  overview.insertBefore(
    html("section", { class: "fail gravest" }, html("h2", {}, words.gravest), rows),
    overview.querySelector("#wanted, #notices"),
  );
}

addEventListener("keydown", onKey);
addEventListener("click", (event) => printMenu.contains(event.target) || (printMenu.open = false));
addEventListener("beforeprint", () => {
  const { listed } = list.selection;
  const fewAndSound = !listed.some(isUrgent) && listed.length <= 100;
  const job = printJob ?? (list.described.length || fewAndSound ? "listed" : "urgent");
  const picture = !job.sheet && viewer?.picture(wholeScene(model, list.selection, seeThrough));
  byId("printout")?.remove();
  document.body.append(printout(job, { list, model, picture, overview }));
});
addEventListener("afterprint", () => {
  printJob = null;
  byId("printout")?.remove();
});

const addressed = () => ({ finding: findings[Number(location.hash.slice(1)) - 1] });
addEventListener("hashchange", () => choose(addressed()));
panel.append(overview);
if (model) startViewer();
choose(addressed());
