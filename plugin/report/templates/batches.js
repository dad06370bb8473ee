// Fills the buffers that the renderer draws. An item is a body, a bar or a box with its colour: [thing, 0xAABBGGRR].

const BARS_TO_A_BATCH = 192;

/** Rows of `floats` numbers and one colour. */
class Rows {
  constructor(count, floats) {
    this.numbers = new Float32Array(count * (floats + 1));
    this.colours = new Uint32Array(this.numbers.buffer);
    this.count = count;
    this.at = 0;
  }

  point(point, place) {
    for (let k = 0; k < 3; k++) this.numbers[this.at++] = point[k] + place[k];
    return this;
  }

  number(value) {
    this.numbers[this.at++] = value;
    return this;
  }

  colour(colour) {
    this.colours[this.at++] = colour;
  }
}

const total = (items, count) => items.reduce((sum, [thing]) => sum + count(thing), 0);

function faceRows(items) {
  const rows = new Rows(
    total(items, (body) => body.mesh.vertices.length),
    3,
  );
  const indices = new Uint32Array(3 * total(items, (body) => body.mesh.triangles.length));
  let first = 0,
    at = 0;
  for (const [{ mesh, place }, colour] of items) {
    for (const vertex of mesh.vertices) rows.point(vertex, place).colour(colour);
    for (const triangle of mesh.triangles) for (const vertex of triangle) indices[at++] = first + vertex;
    first += mesh.vertices.length;
  }
  return Object.assign(rows, { indices });
}

function edgesOfBox(box) {
  const corners = cornersOf(box);
  return corners.flatMap((corner, n) => [1, 2, 4].filter((bit) => !(n & bit)).map((bit) => [corner, corners[n | bit]]));
}

/** Some drivers drop a whole line if one of its ends lies behind the eye. */
const inPieces = (edges) =>
  edges.flatMap(([a, b]) => {
    const count = clamp(Math.ceil(norm(minus(b, a)) / 700), 1, 8);
    return Array.from({ length: count }, (_, n) => [between(a, b, n / count), between(a, b, (n + 1) / count)]);
  });

function edgeRows(items, refined = (edges) => edges) {
  const edgesOf = ({ mesh, box }) => refined(mesh ? foldsOf(mesh) : edgesOfBox(box));
  const rows = new Rows(2 * total(items, (thing) => edgesOf(thing).length), 3);
  for (const [thing, colour] of items) {
    for (const edge of edgesOf(thing)) for (const end of edge) rows.point(end, thing.place ?? [0, 0, 0]).colour(colour);
  }
  return rows;
}

/** Bars from afar: thin lines that cut the bends. */
function wireRows(items) {
  const rows = new Rows(2 * total(items, (bar) => coarsePoints(bar.line).length - 1), 3);
  for (const [{ line, place }, colour] of items) {
    for (let n = 1; n < line.coarse.length; n++) {
      rows.point(line.coarse[n - 1], place).colour(colour);
      rows.point(line.coarse[n], place).colour(colour);
    }
  }
  return rows;
}

/** Bars from nearby: an instance of one prism for each segment. */
function tubeRows(items) {
  const rows = new Rows(
    total(items, (bar) => finePoints(bar.line).length - 1),
    7,
  );
  for (const [{ line, place }, colour] of items) {
    for (let n = 1; n < line.fine.length; n++) {
      rows
        .point(line.fine[n - 1], place)
        .point(line.fine[n], place)
        .number(line.radius)
        .colour(colour);
    }
  }
  return rows;
}

/** Neighbouring bars are culled, and drawn coarse or fine, together. */
function barBatches(items) {
  const batches = [];
  for (let first = 0; first < items.length; first += BARS_TO_A_BATCH) {
    const some = items.slice(first, first + BARS_TO_A_BATCH);
    batches.push({
      items: some,
      box: boxRound(some.map(([bar]) => bar)),
      radius: total(some, (bar) => bar.line.radius) / some.length,
      wireCount: total(some, (bar) => coarsePoints(bar.line).length - 1),
      tubeCount: total(some, (bar) => finePoints(bar.line).length - 1),
    });
  }
  return batches;
}

/** The prism: each corner is [cos, sin, 0 or 1 for its end]. */
function prism(sides) {
  const corners = [],
    indices = [];
  for (let n = 0; n < sides; n++) {
    const angle = (2 * Math.PI * n) / sides,
      here = 2 * n,
      next = 2 * ((n + 1) % sides);
    for (const end of [0, 1]) corners.push(Math.cos(angle), Math.sin(angle), end);
    indices.push(here, next, here + 1, here + 1, next, next + 1);
    if (n && next) indices.push(0, next, here, 1, here + 1, next + 1);
  }
  return { corners: new Float32Array(corners), indices: new Uint16Array(indices) };
}
