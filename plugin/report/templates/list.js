// The filters, and the findings that they let through.

const ROWS_AT_FIRST = 40,
  FAILURES_SHOWN_OPEN = 12;

class FindingList {
  constructor(onFilter, onPress) {
    Object.assign(this, { onFilter, onPress, standings: new Set(), shown: new Map() });
    const changed = () => this.changed();
    const choice = (label, values, name = (value) => value) =>
      html(
        "select",
        { "aria-label": label, hidden: !values.length, onchange: changed },
        html("option", { value: "" }, label),
        values.map((value) => html("option", { value }, name(value))),
      );
    const distinct = (values) => [...new Set(values)].filter(Boolean);
    const storeys = distinct(elements.filter((each) => each.findings.length && !each.host).map((each) => each.storey));
    this.fields = {
      text: html("input", {
        type: "search",
        placeholder: words.search,
        "aria-label": words.search,
        oninput: () => this.typed(),
      }),
      system: choice(words.anySystem, distinct(groups.map((group) => group.system)).sort()),
      storey: choice(words.anyStorey, storeys.sort(new Intl.Collator(undefined, { numeric: true }).compare)),
      state: choice(words.anyState, distinct(findings.map((finding) => finding.state)), (state) => words[state]),
    };
    const present = STANDINGS.filter((name) => name !== "waived" || groups.some((group) => group.standing === name));
    this.tiles = new Map(
      present.map((name) => [
        name,
        button({ class: `tile ${name}`, onclick: () => this.toggle(name) }, html("b"), html("span", {}, words[name])),
      ]),
    );
    this.tally = html("span", { role: "status" });
    this.clearer = button({ class: "link", onclick: () => this.reset() }, words.clear);
    this.body = html("div", { class: "groups" });
    this.node = html(
      "nav",
      { id: "list", "aria-label": words.findings },
      html(
        "div",
        { class: "filters" },
        html("div", { class: "tiles" }, [...this.tiles.values()]),
        Object.values(this.fields),
        html("p", { class: "aside" }, this.tally, this.clearer),
      ),
      this.body,
    );
    this.fill();
  }

  toggle(standing) {
    if (!this.standings.delete(standing)) this.standings.add(standing);
    this.changed();
  }

  typed() {
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.changed(), findings.length > 3000 ? 250 : 0);
  }

  reset(standings = [], text = "") {
    this.standings = new Set(standings);
    for (const field of Object.values(this.fields)) field.value = "";
    this.fields.text.value = text;
    this.changed();
  }

  changed() {
    this.typing = clearTimeout(this.typing);
    this.fill();
    this.onFilter();
  }

  /** The filters that are set, in words. */
  get described() {
    const { text, system, storey, state } = this.fields;
    const standings = Array.from(this.standings, (name) => words[name]);
    return [...standings, system.value, storey.value, words[state.value], text.value.trim()].filter(Boolean);
  }

  fill() {
    const values = Object.fromEntries(Object.entries(this.fields).map(([name, field]) => [name, field.value]));
    const { matching, listed } = (this.selection = filtered({ ...values, standings: this.standings }));
    const counted = groupedBy(matching, (finding) => finding.standing);
    for (const [name, tile] of this.tiles) {
      tile.firstChild.textContent = counted.get(name)?.length ?? 0;
      tile.classList.toggle("none", !counted.has(name));
      tile.setAttribute("aria-pressed", this.standings.has(name));
    }
    this.tally.textContent = filledIn(words.listed, { n: listed.length, total: findings.length });
    this.clearer.hidden = !this.described.length;
    this.shown.clear();
    const sections = Array.from(
      groupedBy(listed, (finding) => finding.standing),
      ([standing, some]) => {
        const open = (standing === "fail" ? some : listed).length <= FAILURES_SHOWN_OPEN;
        return html(
          "section",
          { class: standing },
          html("h2", {}, words[standing], html("span", { class: "count" }, some.length)),
          Array.from(
            groupedBy(some, (finding) => finding.group),
            ([group, own]) => this.groupNode(group, own, open),
          ),
        );
      },
    );
    this.body.replaceChildren(...sections);
    this.body.scrollTop = 0;
  }

  /** A group gets its rows when it is first opened. */
  groupNode(group, own, open) {
    const rows = html("div", { class: "rows" });
    let reveal = null;
    const fill = () =>
      (reveal ??= paged(rows, own, (each) => findingRow(each, this.onPress), ROWS_AT_FIRST, words.more));
    const states = [...new Set(own.map((finding) => finding.state))].filter((state) => state && state !== "open");
    const lapsed = own.some((finding) => finding.waiver?.matches(".lapsed"));
    const node = html(
      "details",
      { open },
      html(
        "summary",
        { onclick: fill },
        html(
          "span",
          {},
          group.title,
          " ",
          states.map((state) => tag(state)),
          lapsed && tag("lapsed"),
        ),
        html("span", { class: "count" }, own.length),
      ),
      rows,
    );
    node.addEventListener("toggle", fill);
    if (open) fill();
    this.shown.set(group, { node, fill });
    return node;
  }

  /** Brings a finding's row into sight. The keyboard's focus follows if it is in the list. */
  mark(finding) {
    this.body.querySelector("[aria-current]")?.removeAttribute("aria-current");
    const shown = this.shown.get(finding?.group);
    shown?.fill()(finding);
    const row = shown?.node.querySelector(`[data-finding="${finding.number}"]`);
    if (!row) return;
    shown.node.open = true;
    row.setAttribute("aria-current", "true");
    if (this.body.contains(document.activeElement)) row.focus({ preventScroll: true });
    const [at, view] = [row, this.body].map((node) => node.getBoundingClientRect());
    this.body.scrollTop += Math.min(at.top - view.top - 70, 0) || Math.max(at.bottom - view.bottom + 30, 0);
  }
}
