// Cuts the model at a finding's location, and gives the cut as a drawing of marks.

// Bars that lie this far before or behind the plane are drawn too, so that a section shows its nearest link.
const SECTION_DEPTH = 160;
const WIDEST_WHOLE_SECTION = 1800;

function sectionAt(model, finding) {
  const { location } = finding,
    members = membersAmong(finding.elements);
  if (!location || !members.length) return null;
  const along = sightOf(location, members[0]),
    level = Math.abs(along[2]) > 0.95;
  const right = level ? levelAxis(members[0], along) : unit(cross(along, UP)),
    up = cross(right, along);
  const local = (point, place) => {
    const offset = minus(place ? plus(point, place) : point, location.point);
    return [dot(offset, right), dot(offset, up), dot(offset, along)];
  };
  // The point may lie on a face, so cut a hair to the side where there is more concrete.
  const cutAt = (depth) => ({ depth, rings: members.flatMap((body) => ringsOf(body, local, depth)) });
  const [before, behind] = [cutAt(-0.53), cutAt(0.53)];
  const cut = areaOf(before.rings) > areaOf(behind.rings) ? before : behind;
  const end = location.end && local(location.end),
    outline = cut.rings.length && boxOf(cut.rings.flat());
  const frame = frameOf(location, end, outline, location.via.map((each) => local(each)));
  const near = boxAbout(location.point, Math.max(...cornersOf(frame).map(norm)) + SECTION_DEPTH);

  const blamed = new Set(blamedIn(finding)),
    marks = [];
  const layer = (body) => (body.role === EMBED ? 2 : +members.includes(body));
  const bodies = model.bodies.filter((body) => overlap(body.box, near)).sort((a, b) => layer(a) - layer(b));
  for (const body of bodies) {
    const rings = ringsOf(body, local, cut.depth),
      beside = !layer(body);
    const role = body.role === CONCRETE ? "concrete" : blamed.has(body) && body.role === EMBED ? "fault" : "steel";
    if (rings.length) marks.push({ kind: "area", role, rings, points: [], beside });
  }
  const steel = model.bars
    .filter((bar) => overlap(bar.box, near))
    .flatMap((bar) => barMarks(bar, local, blamed.has(bar) ? "fault" : "steel", frame));
  const rank = (mark) => (mark.role === "fault" ? 4 : 0) + (mark.beside ? 0 : 2) + (mark.kind === "circle" ? 1 : 0);
  const drawn = [...marks, ...steel.sort((a, b) => rank(a) - rank(b))];
  if (!drawn.length) return null;
  if (outline) drawn.push(...overallDimensions(cut.rings, outline, frame));
  const role = finding.standing === "pass" ? "note" : "fault";
  const { ends, text } = distanceOf(model, finding) ?? {};
  if (ends) drawn.push({ kind: "dimension", role, points: ends.map((each) => local(each)), text });
  else if (location.touching || radiusAt(model, location.point)) drawn.push({ kind: "ring", role, points: [[0, 0]] });
  return { caption: filledIn(level ? words.plan : words.section, { name: finding.name }), marks: drawn, frame };
}

function longestEdge(body, admits = () => true) {
  const edges = foldsOf(body.mesh)
    .map(([a, b]) => minus(b, a))
    .filter(admits);
  return unit(edges.reduce((a, b) => (norm(b) > norm(a) + 1 ? b : a), [1e-6, 0, 0]));
}

/** Along the member unless the finding says otherwise; square to the measured distance, so that it is true to scale. */
function sightOf({ point, along, end, touching }, member) {
  let sight = along ?? longestEdge(member);
  // A distance of nothing to a face shows only where that face is seen as a line.
  if (touching && along && depthOfBody({ from: plus(point, along, -3), along }, member) < 6) {
    sight = longestEdge(member, (edge) => Math.abs(dot(unit(edge), along)) < 0.1);
  }
  if (end) {
    const measured = unit(minus(end, point));
    const square = [sight, UP, [1, 0, 0]].map((each) => plus(each, measured, -dot(each, measured)));
    sight = square.find((each) => norm(each) > 0.3);
  }
  return unit(sight[2] > 0.9 ? scaled(sight, -1) : sight);
}

function levelAxis(member, along) {
  let axis = longestEdge(member, (edge) => Math.abs(dot(unit(edge), along)) < 0.3);
  if (axis[0] + axis[1] / 2 < 0) axis = scaled(axis, -1);
  return unit(plus(axis, along, -dot(axis, along)));
}

/** What the drawing shows: the distance and its surroundings, or the whole section where that stays legible. */
function frameOf(location, end, outline, via) {
  const measured = boxOf([[0, 0, 0], end ?? [0, 0, 0], ...via]),
    length = diagonalOf(measured);
  const reach = clamp(location.size / 2, 250, WIDEST_WHOLE_SECTION / 2);
  const legible = end ? clamp(length * 25, 700, WIDEST_WHOLE_SECTION) : WIDEST_WHOLE_SECTION;
  const spans = [0, 1].map((k) => {
    const [from, to] = [measured[0][k], measured[1][k]],
      margin = Math.max(reach - (to - from) / 2, length / 6);
    if (!outline) return [from - margin, to + margin];
    const [low, high] = [Math.min(outline[0][k], from), Math.max(outline[1][k], to)];
    const edge = 25 + Math.min(high - low, 2 * margin) / 12;
    if (high - low <= Math.max(legible, length * 1.5)) return [low - edge, high + edge];
    return [Math.max(from - margin, low - edge), Math.min(to + margin, high + edge)];
  });
  return [0, 1].map((side) => [spans[0][side], spans[1][side], 0]);
}

/** Only between flat faces: the facets of a round member fall short of its diameter. */
function overallDimensions(rings, [low, high], frame) {
  const flat = (k, side) => {
    const touching = rings.flat().filter((point) => Math.abs(point[k] - side[k]) < 0.1);
    return diagonalOf(boxOf(touching)) > diagonalOf([low, high]) / 8;
  };
  const whole = (k) => low[k] > frame[0][k] && high[k] < frame[1][k] && flat(k, low) && flat(k, high);
  const inMm = (length) => String(Math.round(length));
  const dimension = (k, points) => ({ kind: "dimension", role: "note", points, text: inMm(high[k] - low[k]) });
  return [
    whole(0) &&
      dimension(0, [
        [low[0], frame[0][1]],
        [high[0], frame[0][1]],
      ]),
    whole(1) &&
      dimension(1, [
        [frame[0][0], low[1]],
        [frame[0][0], high[1]],
      ]),
  ].filter(Boolean);
}

/** The closed outlines in which a plane at `depth` cuts a body. Holes run the other way round. */
function ringsOf({ mesh, place }, local, depth) {
  const points = mesh.vertices.map((vertex) => local(vertex, place)),
    pieces = [];
  for (const triangle of mesh.triangles) {
    const piece = [];
    triangle.forEach((vertex, k) => {
      const a = points[vertex],
        b = points[triangle[(k + 1) % 3]],
        rising = a[2] < depth;
      const [low, high] = rising ? [a, b] : [b, a];
      if (rising !== b[2] < depth) piece[+rising] = between(low, high, (depth - low[2]) / (high[2] - low[2]));
    });
    if (piece.length) pieces.push(piece);
  }
  const starting = groupedBy(pieces, (piece) => String(piece[0])),
    rings = [];
  for (const waiting of starting.values()) {
    while (waiting.length) {
      const ring = [];
      for (let piece = waiting.pop(); piece; piece = starting.get(String(piece[1]))?.pop()) ring.push(...piece);
      rings.push(ring);
    }
  }
  return rings;
}

const areaOf = (rings) =>
  Math.abs(rings.flatMap((ring) => ring.map((a, n) => cross(a, ring.at(n - 1))[2])).reduce((a, b) => a + b, 0));

/** A dot where a bar passes through the plane, and a line where it runs in it or beside it. */
function barMarks({ line, place }, local, role, frame) {
  const points = line.points.map((point) => local(point, place)),
    { radius } = line,
    marks = [];
  const view = [plus(frame[0], [radius, radius, SECTION_DEPTH], -1), plus(frame[1], [radius, radius, SECTION_DEPTH])];
  let run = null;
  for (let n = 1; n < points.length; n++) {
    const a = points[n - 1],
      b = points[n],
      rise = b[2] - a[2];
    const at = (depth) => between(a, b, clamp((depth - a[2]) / rise, 0, 1));
    const gap = Math.max(Math.min(a[2], b[2]), -Math.max(a[2], b[2]), 0);
    if (!overlap(boxOf([a, b]), view)) run = null;
    else if (Math.abs(rise) > 0.9 * norm(minus(b, a))) {
      if (gap <= radius) marks.push({ kind: "circle", role, points: [at(0)], radius });
      run = null;
    } else {
      const [from, to] = [a, b].map((p) => (Math.abs(p[2]) > SECTION_DEPTH ? at(Math.sign(p[2]) * SECTION_DEPTH) : p));
      if (!run) marks.push((run = { kind: "line", role, points: [from], radius, beside: true }));
      run.points.push(to);
      run.beside &&= gap > 2 * radius;
    }
  }
  return marks;
}
