// Points and directions are [x, y, z] in mm; a box is [lowest corner, highest corner].

const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const scaled = (a, times) => [a[0] * times, a[1] * times, a[2] * times];
const between = (a, b, share) => plus(a, minus(b, a), share);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const norm = (a) => Math.sqrt(dot(a, a));
const unit = (a) => scaled(a, 1 / (norm(a) || 1));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const UP = [0, 0, 1];

function boxOf(points) {
  const low = [Infinity, Infinity, Infinity],
    high = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let k = 0; k < 3; k++) {
      if (point[k] < low[k]) low[k] = point[k];
      if (point[k] > high[k]) high[k] = point[k];
    }
  }
  return [low, high];
}

function boxRound(things) {
  const corners = [];
  for (const thing of things) corners.push(thing.box[0], thing.box[1]);
  return boxOf(corners);
}

const middleOf = (box) => between(box[0], box[1], 0.5);
const diagonalOf = (box) => norm(minus(box[1], box[0]));
const boxAbout = (point, reach) => [plus(point, [1, 1, 1], -reach), plus(point, [1, 1, 1], reach)];
const cornersOf = (box) => [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [0, 1, 2].map((k) => box[(n >> k) & 1][k]));
const distanceToBox = (box, point) => norm(point.map((x, k) => x - clamp(x, box[0][k], box[1][k])));

const overlap = (a, b) =>
  a[0][0] <= b[1][0] &&
  b[0][0] <= a[1][0] &&
  a[0][1] <= b[1][1] &&
  b[0][1] <= a[1][1] &&
  a[0][2] <= b[1][2] &&
  b[0][2] <= a[1][2];

const holds = (outer, inner) => [0, 1, 2].every((k) => outer[0][k] <= inner[0][k] && inner[1][k] <= outer[1][k]);

function nearestOnSegment(point, a, b) {
  const along = minus(b, a);
  return plus(a, along, clamp(dot(minus(point, a), along) / (dot(along, along) || 1), 0, 1));
}
