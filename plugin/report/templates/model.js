// The shapes that shapes.py packed: bodies are placed meshes, and bars are placed centre lines.

const CONCRETE = 0,
  EMBED = 2;

async function unpacked({ deflated, lengths }) {
  const text = atob(deflated),
    bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const all = new Int32Array(await new Response(stream).arrayBuffer());
  let at = 0;
  return Object.fromEntries(Object.entries(lengths).map(([name, n]) => [name, all.subarray(at, (at += n))]));
}

/** Also gives each element its `bodies`, its `bars` and, if it was not read, its `outline`. */
async function readModel(shapes) {
  const arrays = await unpacked(shapes),
    mm = 1 / shapes.stepsPerMm;
  const triple = (array, n, times = mm) => [array[3 * n] * times, array[3 * n + 1] * times, array[3 * n + 2] * times];
  const reader = (array, times) => {
    let next = 0;
    return (count) => Array.from({ length: count }, () => triple(array, next++, times));
  };
  const placed = ({ box }, place) => [plus(box[0], place), plus(box[1], place)];

  const nextVertices = reader(arrays.meshVertices),
    nextTriangles = reader(arrays.meshTriangles, 1),
    meshes = [];
  for (let n = 0; n < arrays.meshSizes.length; n += 2) {
    const vertices = nextVertices(arrays.meshSizes[n]);
    meshes.push({ vertices, triangles: nextTriangles(arrays.meshSizes[n + 1]), box: boxOf(vertices) });
  }
  const bodies = Array.from({ length: arrays.bodies.length / 3 }, (_, n) => {
    const [element, mesh, role] = triple(arrays.bodies, n, 1),
      place = triple(arrays.bodyPlace, n);
    const body = { element: elements[element], mesh: meshes[mesh], role, place, box: placed(meshes[mesh], place) };
    body.element?.bodies.push(body);
    return body;
  });

  const nextPoints = reader(arrays.shapePoints);
  const lines = Array.from(arrays.shapeSizes, (size, n) => {
    const points = [[0, 0, 0], ...nextPoints(size)];
    return { points, radius: (arrays.shapeDiameter[n] * mm) / 2, box: boxOf(points) };
  });
  let place = [0, 0, 0];
  const bars = Array.from(arrays.barShape, (shape, n) => {
    place = plus(place, triple(arrays.barPlace, n));
    const bar = {
      element: elements[arrays.barElement[n]],
      line: lines[shape],
      place,
      box: placed(lines[shape], place),
    };
    bar.element?.bars.push(bar);
    return bar;
  });

  const unread = shapes.unread.map(([element, box]) => ({ element: elements[element], box }));
  for (const outline of unread) if (outline.element) outline.element.outline = outline;
  const all = [...bodies, ...bars, ...unread];
  if (!all.length) return null;
  const box = boxRound(all);
  // A sample of the bars is enough to frame the whole.
  const every = Math.ceil(bars.length / 2000),
    framing = [...bodies, ...unread, ...bars.filter((_, n) => n % every === 0)];
  const corners = framing.flatMap((thing) => cornersOf(thing.box));
  return { bodies, bars: inSpatialOrder(bars, box), unread, box, corners };
}

/** Along a Z-order curve, so that any run of bars lies close together. */
function inSpatialOrder(bars, box) {
  const cell = diagonalOf(box) / 1023 || 1;
  for (const bar of bars) {
    const [x, y, z] = scaled(minus(middleOf(bar.box), box[0]), 1 / cell);
    bar.order = 0;
    for (let bit = 9; bit >= 0; bit--) {
      bar.order = bar.order * 8 + ((z >> bit) & 1) * 4 + ((y >> bit) & 1) * 2 + ((x >> bit) & 1);
    }
  }
  return bars.sort((a, b) => a.order - b.order);
}

/** The pairs of points between which a mesh folds. Facets that meet at under 25 degrees are one curved face. */
function foldsOf(mesh) {
  if (mesh.folds) return mesh.folds;
  const names = mesh.vertices.map(String),
    edges = new Map();
  for (const triangle of mesh.triangles) {
    const [a, b, c] = triangle.map((vertex) => mesh.vertices[vertex]);
    const normal = unit(cross(minus(b, a), minus(c, a)));
    if (!norm(normal)) continue;
    triangle.forEach((from, k) => {
      const to = triangle[(k + 1) % 3],
        name = [names[from], names[to]].sort().join(),
        other = edges.get(name);
      if (other && dot(other.normal, normal) > 0.9) edges.delete(name);
      else edges.set(name, { normal, ends: [mesh.vertices[from], mesh.vertices[to]] });
    });
  }
  return (mesh.folds = Array.from(edges.values(), (edge) => edge.ends));
}

/** Douglas and Peucker's simplification. */
function thinned(points, tolerance) {
  let farthest = 0,
    most = tolerance;
  for (let n = 1; n < points.length - 1; n++) {
    const off = norm(minus(points[n], nearestOnSegment(points[n], points[0], points.at(-1))));
    if (off > most) [farthest, most] = [n, off];
  }
  if (!farthest) return [points[0], points.at(-1)];
  return [...thinned(points.slice(0, farthest + 1), tolerance), ...thinned(points.slice(farthest), tolerance).slice(1)];
}

const finePoints = (line) => (line.fine ??= thinned(line.points, line.radius / 6));
const coarsePoints = (line) => (line.coarse ??= thinned(line.points, line.radius * 4));

const thingsOf = (element) => [...element.bodies, ...element.bars, ...(element.outline ? [element.outline] : [])];

/** The bars and bodies that a finding blames. */
const blamedIn = (finding) =>
  finding.atFault.flatMap(({ element, ordinals }) =>
    ordinals ? ordinals.map((ordinal) => element.bars[ordinal]).filter(Boolean) : thingsOf(element),
  );

const membersAmong = (some) => some.flatMap((element) => element.bodies).filter((body) => body.role !== EMBED);
