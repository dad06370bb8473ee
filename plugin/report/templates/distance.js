// The distance that a finding measured, as the drawing and the 3D view show it.

/** The radius of the bar whose centre line runs through `point`, or 0. */
function radiusAt(model, point) {
  const near = boxAbout(point, 1);
  const runsThrough = ({ line: { points }, place }) => {
    const own = minus(point, place);
    return points.some((end, n) => n && norm(minus(own, nearestOnSegment(own, points[n - 1], end))) < 1);
  };
  return model.bars.find((bar) => overlap(bar.box, near) && runsThrough(bar))?.line.radius ?? 0;
}

/**
 * A location may run from a bar's axis where the check measures from its surface. So the figure is always one from the
 * sheet, and a line that matches none stays without a figure. `ends` holds the corners between them too.
 */
function distanceOf(model, { location: { point, via, end }, sheet }) {
  if (!end) return null;
  const figures = stepsOf(sheet)
    .filter((step) => step.unit === "mm")
    .map((step) => step.value);
  const figureFor = (length, slack) => {
    const off = (figure) => Math.abs(Math.abs(figure) - length);
    return figures.filter((figure) => off(figure) < slack).sort((a, b) => off(a) - off(b))[0];
  };
  if (via.length) {
    const ends = [point, ...via, end];
    const length = ends.slice(1).reduce((sum, each, n) => sum + norm(minus(each, ends[n])), 0);
    // The chords of a bend fall a little short of it.
    return { ends, text: figureFor(length, 0.3 + length / 100) ?? "" };
  }
  const length = norm(minus(end, point)),
    [first, second] = [point, end].map((each) => radiusAt(model, each));
  for (const [before, after] of [
    [0, 0],
    [first, 0],
    [first, second],
    [0, second],
  ]) {
    const text = figureFor(length - before - after, 0.2 + length / 2000);
    if (text) return { ends: [between(point, end, before / length), between(end, point, after / length)], text };
  }
  return { ends: [point, end], text: "" };
}
