// Turns a drawing's marks into SVG: to scale with a scale bar, or as a chart with axes.

const PAPER = { width: 520, height: 320, letter: 6.6, line: 14 };

function figureOf(drawing) {
  const page = drawing.axes ? chartPage(drawing) : scaledPage(drawing);
  if (!page) return null;
  const labels = new Labels(page.height);
  const shapes = drawing.marks.map((mark) => {
    const look = `${mark.kind} ${mark.role}${mark.beside ? " beside" : ""}`;
    return { mark, node: svg("g", { class: look }, MARKS[mark.kind](mark, mark.points.map(page.at), page, labels)) };
  });
  const isCut = ({ mark }) => drawing.frame && mark.kind !== "dimension";
  const nodes = (some) => some.map((shape) => shape.node);
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${PAPER.width} ${page.height}`, role: "img", "aria-label": drawing.caption },
    page.furniture,
    drawing.frame && svg("svg", page.window, nodes(shapes.filter(isCut))),
    nodes(shapes.filter((shape) => !isCut(shape))),
    labels.placed(),
  );
  return html("figure", {}, picture, html("figcaption", {}, drawing.caption));
}

/** A dimension that follows a bent bar. Its figure stands at the longest leg. */
function alongBends(mark, points, labels) {
  const legs = points.slice(1).map((end, n) => [points[n], end]);
  const [a, b] = legs.reduce((longest, leg) => (heading(leg)[2] > heading(longest)[2] ? leg : longest));
  const level = Math.abs(b[0] - a[0]) > Math.abs(b[1] - a[1]);
  labels.add(mark, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], level ? [0, -1] : [-1, 0], 6);
  const d = through(points),
    heads = [legs.at(-1), [points[1], points[0]]].map((leg) => arrowHead(leg[1], heading(leg), 7));
  return [svg("path", { d, class: "halo" }), svg("path", { d }), ...heads];
}

function extentOf(marks) {
  const points = marks.flatMap(({ points, radius = 0 }) =>
    points.flatMap(([x, y]) => [
      [x - radius, y - radius, 0],
      [x + radius, y + radius, 0],
    ]),
  );
  return points.length ? boxOf(points) : null;
}

/** The greatest of 1, 2 and 5 times a power of ten that is at most `most`. */
function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((factor) => factor * power <= most * 1.000001);
}

const tidy = (value) => String(Number(value.toPrecision(10)));

function scaledPage({ marks, frame }) {
  const extent = frame ?? extentOf(marks);
  if (!extent) return null;
  const [wide, high] = minus(extent[1], extent[0]).map((size) => size || 1);
  const scale = Math.min((PAPER.width - 90) / wide, (PAPER.height - 40) / high);
  const x = (PAPER.width - wide * scale) / 2,
    y = frame ? 14 : 30,
    bar = roundStep(90 / scale);
  const height = y + high * scale + (frame ? 40 : 50);
  const window = { x, y, width: wide * scale, height: high * scale };
  return {
    height,
    scale,
    at: (point) => [x + (point[0] - extent[0][0]) * scale, y + (extent[1][1] - point[1]) * scale],
    window: { ...window, viewBox: Object.values(window).join(" ") },
    furniture: svg(
      "g",
      { class: "axis" },
      svg("path", { d: `M10 ${height - 13}v5h${bar * scale}v-5` }),
      svg("text", { x: 16 + bar * scale, y: height - 7 }, tidy(bar)),
    ),
  };
}

function chartPage({ marks, axes }) {
  const extent = extentOf(marks.map(({ points }) => ({ points })));
  if (!extent) return null;
  const edges = [
    [64, PAPER.width - 16],
    [PAPER.height - 44, 14],
  ];
  const [across, upward] = edges.map(([from, to], k) => {
    const span = extent[1][k] - extent[0][k] || 1,
      step = roundStep(span / 4);
    const low = extent[0][k] - span * 0.06,
      high = extent[0][k] + span * 1.09,
      ticks = [];
    for (let n = Math.ceil(low / step); n * step <= high; n++) ticks.push(n * step);
    return { ticks, at: (value) => from + ((value - low) / (high - low)) * (to - from) };
  });
  const [[left, right], [bottom, top]] = edges;
  const rule = (tick, d) => svg("path", { d, class: tick ? "grid" : null });
  const title = (text, transform) =>
    svg("text", { transform, "text-anchor": "middle", class: "title" }, typeset(text, svg));
  const furniture = svg(
    "g",
    { class: "axis" },
    across.ticks.map((tick) => [
      rule(tick, `M${across.at(tick)} ${top}V${bottom}`),
      svg("text", { x: across.at(tick), y: bottom + 15, "text-anchor": "middle" }, tidy(tick)),
    ]),
    upward.ticks.map((tick) => [
      rule(tick, `M${left} ${upward.at(tick)}H${right}`),
      svg("text", { x: left - 6, y: upward.at(tick) + 4, "text-anchor": "end" }, tidy(tick)),
    ]),
    title(axes[0], `translate(${(left + right) / 2} ${PAPER.height - 8})`),
    title(axes[1], `translate(14 ${(top + bottom) / 2}) rotate(-90)`),
  );
  return { height: PAPER.height, scale: 0, at: ([x, y]) => [across.at(x), upward.at(y)], furniture };
}

const through = (points) => `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

function arrowHead([x, y], [dx, dy], size) {
  const wing = (side) => [x - size * (dx + side * dy * 0.33), y - size * (dy - side * dx * 0.33)];
  return svg("path", { class: "head", d: `${through([[x, y], wing(1), wing(-1)])}Z` });
}

function heading([a, b]) {
  const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
  return length ? [(b[0] - a[0]) / length, (b[1] - a[1]) / length, length] : [1, 0, 0];
}

const MARKS = {
  line(mark, points, page, labels) {
    if (!points.length) return null;
    const level = points.length === 2 && points[0][1] === points[1][1];
    labels.add(mark, points[points.length >> 1], level ? [1, 0] : [0, -1]);
    const style = mark.radius && page.scale ? `stroke-width: ${Math.max(2 * mark.radius * page.scale, 1)}px` : null;
    return svg("path", { d: through(points), style });
  },
  area(mark, points, page, labels) {
    const rings = mark.rings?.map((ring) => ring.map(page.at)) ?? [points];
    if (!rings[0].length) return null;
    labels.add(mark, middleOf(boxOf(rings[0])), [0, 0]);
    return svg("path", { d: rings.map((ring) => `${through(ring)}Z`).join("") });
  },
  circle(mark, points, page, labels) {
    const r = mark.radius && page.scale ? Math.max(mark.radius * page.scale, 1.5) : 3.5;
    labels.add(mark, points[0], [0, -1], r);
    return points.map(([cx, cy]) => svg("circle", { cx, cy, r }));
  },
  ring: (mark, [[cx, cy]]) => svg("circle", { cx, cy, r: 15 }),
  arrow(mark, points, page, labels) {
    if (points.length < 2) return null;
    const [dx, dy] = heading(points);
    // In a chart the head stands at the value; elsewhere it touches what is loaded.
    if (page.scale) labels.add(mark, points[0], [-dx, -dy]);
    else labels.add(mark, points[1], [dx, dy]);
    return [svg("path", { d: through(points) }), arrowHead(points[1], [dx, dy], 8)];
  },
  dimension(mark, points, page, labels) {
    if (points.length < 2) return null;
    if (points.length > 2) return alongBends(mark, points, labels);
    const [a, b] = points,
      [dx, dy, length] = heading(points);
    // Where the heads do not fit between the ends, they point at them from outside.
    const outward = length < 22 ? -1 : 1,
      overrun = outward < 0 ? 13 : 0;
    const tick = ([x, y]) =>
      through([
        [x - 5 * dy, y + 5 * dx],
        [x + 5 * dy, y - 5 * dx],
      ]);
    const line = through([
      [a[0] - overrun * dx, a[1] - overrun * dy],
      [b[0] + overrun * dx, b[1] + overrun * dy],
    ]);
    const side = Math.abs(dx) > Math.abs(dy) ? [0, mark.role === "note" ? 1 : -1] : [-1, 0];
    labels.add(mark, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], side, 3);
    const d = line + tick(a) + tick(b);
    return [
      svg("path", { d, class: "halo" }),
      svg("path", { d }),
      arrowHead(b, [dx * outward, dy * outward], 7),
      arrowHead(a, [-dx * outward, -dy * outward], 7),
    ];
  },
  label(mark, points, page, labels) {
    for (const point of points) labels.add(mark, point, [0, 0]);
  },
};

/** Keeps the texts of a drawing on the paper and off one another; those about a fault get their place first. */
class Labels {
  constructor(height) {
    this.height = height;
    this.wanted = [];
  }

  add({ text, role }, point, side, gap = 0) {
    if (text && point) this.wanted.push({ text, role, point, side, gap: gap + 3 });
  }

  placed() {
    const taken = [];
    this.wanted.sort((a, b) => (b.role === "fault") - (a.role === "fault"));
    return this.wanted.map(({ text, role, point, side, gap }) => {
      const half = Math.min((text.length * PAPER.letter) / 2 + 1, PAPER.width / 2);
      const x = clamp(point[0] + side[0] * (half + gap), half, PAPER.width - half);
      const first = point[1] + side[1] * (PAPER.line / 2 + gap),
        away = side[1] > 0 ? 1 : -1;
      const y = [0, 1, -1, 2, -2, 3, -3]
        .map((lines) => clamp(first + away * lines * PAPER.line, 8, this.height - 8))
        .find((y) => taken.every((o) => Math.abs(o.x - x) >= o.half + half || Math.abs(o.y - y) >= PAPER.line - 1));
      if (y === undefined) return null;
      taken.push({ x, y, half });
      return svg("text", { x, y: y + 4, class: `label ${role}`, "text-anchor": "middle" }, typeset(text, svg));
    });
  }
}

/** `V_Rd,c` gets its subscript and `b^2` its exponent. In a drawing, which may hold names, only short symbols do. */
function typeset(text, make = html) {
  const pattern =
    make === html
      ? /(_[\p{L}\p{N}]+(?:,[\p{L}\p{N}]+)*|\^(?:\([^()]*\)|-?\d+(?:\.\d+)?))/u
      : /(?<=(?:^|[\s(])\p{L})(_[\p{L}\p{N}]+(?:,[\p{L}\p{N}]+)*)/u;
  return text.split(pattern).map((part, n) => {
    if (n % 2 === 0) return part;
    if (make === svg) return svg("tspan", { class: "sub" }, part.slice(1));
    return part[0] === "_"
      ? html("sub", {}, part.slice(1))
      : html("sup", {}, part.slice(1).replace(/^\((.*)\)$/, "$1"));
  });
}
