// An eye that orbits a target, with Z up.

const FOCAL = 1 / Math.tan(Math.PI / 12);
const USUAL_ANGLES = { yaw: 0.95, pitch: -0.45 };

class Camera {
  /** `yaw` and `pitch` are those of the line of sight. */
  constructor(canvas) {
    Object.assign(this, { canvas, target: [0, 0, 0], distance: 1000, ...USUAL_ANGLES });
  }

  static axes({ yaw, pitch }) {
    const ahead = [Math.cos(yaw) * Math.cos(pitch), Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch)];
    const right = [Math.sin(yaw), -Math.cos(yaw), 0];
    return { ahead, right, up: cross(right, ahead) };
  }

  get size() {
    return this.fixedSize ?? [this.canvas.clientWidth || 800, this.canvas.clientHeight || 600];
  }

  /** All that a frame needs. `focal` is in CSS pixels. */
  frame() {
    const axes = Camera.axes(this),
      [width, height] = this.size,
      focal = (FOCAL * Math.min(width, height)) / 2;
    const eye = plus(this.target, axes.ahead, -this.distance);
    const local = (point) => [axes.right, axes.up, axes.ahead].map((axis) => dot(minus(point, eye), axis));
    return { ...axes, eye, width, height, focal, local };
  }

  ray(x, y, pixels) {
    const { eye, ahead, right, up, width, height, focal } = this.frame();
    const along = unit(plus(plus(scaled(ahead, focal), right, x - width / 2), up, height / 2 - y));
    return { from: eye, along, spread: pixels / focal };
  }

  /** In CSS pixels; null behind the eye. */
  onScreen(point) {
    const { local, width, height, focal } = this.frame(),
      [x, y, depth] = local(point);
    return depth > 1 ? [width / 2 + (x * focal) / depth, height / 2 - (y * focal) / depth] : null;
  }

  turn(dx, dy) {
    this.yaw -= dx * 0.006;
    this.pitch = clamp(this.pitch - dy * 0.006, -1.56, 1.56);
  }

  move(dx, dy) {
    const { right, up, focal } = this.frame(),
      mm = this.distance / focal;
    this.target = plus(plus(this.target, right, -dx * mm), up, dy * mm);
  }

  /** The point `towards` stays where it is on the screen. */
  zoom(factor, towards = this.target) {
    const kept = clamp(this.distance * factor, 60, 1e8) / this.distance;
    this.target = between(towards, this.target, kept);
    this.distance *= kept;
  }

  /** Orbits at the depth of `point` from now on, with no change to the picture. */
  focusAt(point) {
    const { eye, ahead, local } = this.frame();
    this.distance = Math.max(local(point)[2], 60);
    this.target = plus(eye, ahead, this.distance);
  }

  /** The pose that has all `points` in sight. */
  poseFor(points, angles) {
    const { ahead, right, up } = Camera.axes(angles),
      { width, height, focal } = this.frame();
    const seen = points.map((point) => [dot(point, right), dot(point, up), dot(point, ahead)]);
    const [x, y, z] = middleOf(boxOf(seen)),
      target = plus(plus(scaled(right, x), up, y), ahead, z);
    const need = (point) =>
      2.2 * focal * Math.max(Math.abs(point[0] - x) / width, Math.abs(point[1] - y) / height) - (point[2] - z);
    return {
      target,
      distance: seen.reduce((most, point) => Math.max(most, need(point)), 300),
      yaw: angles.yaw,
      pitch: angles.pitch,
    };
  }

  /** A function that puts the camera a share of the way to `pose`, backing off so that the way can be followed. */
  flightTo(pose) {
    const { target, distance, yaw, pitch } = this;
    const turn = Math.atan2(Math.sin(pose.yaw - yaw), Math.cos(pose.yaw - yaw));
    const rise = Math.max(norm(minus(pose.target, target)) - Math.max(distance, pose.distance), 0);
    return (time) => {
      const share = time * time * (3 - 2 * time);
      this.target = between(target, pose.target, share);
      this.distance = distance * (pose.distance / distance) ** share + rise * Math.sin(Math.PI * share);
      this.yaw = yaw + turn * share;
      this.pitch = pitch + (pose.pitch - pitch) * share;
    };
  }
}
