// What lies under the pointer.

/** A ray starts at `from`, runs `along` a unit vector, and widens by `spread` per mm so that thin bars can be hit. */
function passesNear(ray, box) {
  const offset = minus(middleOf(box), ray.from),
    depth = dot(offset, ray.along),
    radius = diagonalOf(box) / 2 + 30;
  return depth > -radius && norm(plus(offset, ray.along, -depth)) < radius + (depth + radius) * ray.spread;
}

function depthOfBody(ray, { mesh, place }) {
  const from = minus(ray.from, place);
  let nearest = Infinity;
  for (const [i, j, k] of mesh.triangles) {
    const corner = mesh.vertices[i],
      side = minus(mesh.vertices[j], corner),
      other = minus(mesh.vertices[k], corner);
    const p = cross(ray.along, other),
      offset = minus(from, corner),
      q = cross(offset, side),
      size = dot(side, p);
    const u = dot(offset, p) / size,
      v = dot(ray.along, q) / size,
      depth = dot(other, q) / size;
    if (u >= 0 && v >= 0 && u + v <= 1 && depth > 0) nearest = Math.min(nearest, depth);
  }
  return nearest;
}

function depthOfBar(ray, { line, place }) {
  const from = minus(ray.from, place),
    points = finePoints(line).map((point) => minus(point, from));
  const flat = points.map((point) => plus(point, ray.along, -dot(point, ray.along)));
  let nearest = Infinity;
  for (let n = 1; n < points.length; n++) {
    const closest = nearestOnSegment([0, 0, 0], flat[n - 1], flat[n]);
    const share = norm(minus(closest, flat[n - 1])) / (norm(minus(flat[n], flat[n - 1])) || 1);
    const depth = dot(between(points[n - 1], points[n], share), ray.along);
    if (depth > 0 && norm(closest) < line.radius + depth * ray.spread) nearest = Math.min(nearest, depth);
  }
  // The ray's width must not reach a bar through its cover.
  return nearest * (1 + 4 * ray.spread);
}

function depthOfBox(ray, { box }) {
  const spans = [0, 1, 2].map((k) => box.map((corner) => (corner[k] - ray.from[k]) / ray.along[k]));
  const enter = Math.max(...spans.map((span) => Math.min(...span)));
  return enter > 0 && enter <= Math.min(...spans.map((span) => Math.max(...span))) ? enter : Infinity;
}

/** The nearest thing that is hit in the first of `layers` that has one, and where. */
function picked(ray, layers) {
  for (const things of layers) {
    let best = { depth: Infinity };
    for (const thing of things) {
      if (!passesNear(ray, thing.box)) continue;
      const depth = (thing.mesh ? depthOfBody : thing.line ? depthOfBar : depthOfBox)(ray, thing);
      if (depth < best.depth) best = { thing, depth };
    }
    if (best.thing) return { element: best.thing.element, point: plus(ray.from, ray.along, best.depth) };
  }
  return null;
}
