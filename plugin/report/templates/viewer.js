// The 3D view: its canvas, its pace, and what the mouse, fingers and keys do in it.

const FLIGHT_MS = 650,
  SETTLE_MS = 160,
  LEAST_BUDGET = 2000,
  PRINTED_SIZE = [1500, 700];

class Viewer {
  /** Throws where the browser has no WebGL 2. `onPick` gets the element that was clicked, or nothing. */
  constructor(model, onPick) {
    this.canvas = html("canvas", {
      tabindex: 0,
      role: "application",
      "aria-label": `${words.view}. ${words.gestures}`,
    });
    this.overlay = svg("svg", { class: "overlay", "aria-hidden": "true" });
    const gl = this.canvas.getContext("webgl2", { alpha: false });
    if (!gl) throw new Error(words.noWebgl);
    Object.assign(this, { model, onPick, renderer: new Renderer(gl), camera: new Camera(this.canvas) });
    // How many segments a moving picture may hold; it follows the pace of the frames.
    this.budget = 150_000;
    this.pointers = new Map();
    this.listen();
    new ResizeObserver(() => (this.framed && !this.flight ? this.flyTo(...this.framed, true) : this.redraw())).observe(
      this.canvas,
    );
    this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = new Renderer(gl);
      this.show(this.scene, this.mark);
    });
  }

  /** `mark` is a point or a distance, drawn over the picture. */
  show(scene, mark = null) {
    Object.assign(this, { scene, mark, layers: pickLayers(this.model, scene) });
    this.renderer.load(scene);
    this.redraw();
  }

  flyTo(points, angles = this.camera, atOnce = false) {
    this.framed = [points, { yaw: angles.yaw, pitch: angles.pitch }];
    const pose = this.camera.poseFor(points, angles);
    if (atOnce || matchMedia("(prefers-reduced-motion: reduce)").matches) {
      Object.assign(this.camera, pose);
      this.flight = null;
    } else this.flight = { step: this.camera.flightTo(pose), start: performance.now() };
    this.redraw();
  }

  /** After the user has moved the camera. */
  moved() {
    this.flight = this.framed = null;
    this.redraw(true);
  }

  redraw(moving = false) {
    this.moving = moving;
    this.canvas.setAttribute("aria-busy", "true");
    clearTimeout(this.settling);
    this.request ??= requestAnimationFrame((now) => this.tick(now));
  }

  /** The full picture follows once nothing moves. */
  settle() {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.redraw(), SETTLE_MS);
  }

  tick(now) {
    this.request = null;
    if (this.flight) {
      const time = clamp((performance.now() - this.flight.start) / FLIGHT_MS, 0, 1);
      this.flight.step(time);
      if (time === 1) this.flight = null;
      else this.redraw(true);
    }
    const { moving } = this,
      short = this.draw(moving);
    if (!moving) return this.canvas.setAttribute("aria-busy", "false");
    requestAnimationFrame((next) => {
      if (next - now > 40) this.budget = Math.max(this.budget * Math.max(30 / (next - now), 0.1), LEAST_BUDGET);
      else if (short && next - now < 22) this.budget *= 1.15;
      if (this.moving && !this.request && !this.pointers.size) this.settle();
    });
  }

  draw(moving) {
    const { canvas, camera, model } = this,
      frame = camera.frame();
    // Without a graphics processor, the pixels cost more than the bars.
    const density = moving && this.budget < 2 * LEAST_BUDGET ? 0.5 : Math.min(devicePixelRatio, 2);
    const [width, height] = [frame.width, frame.height].map((size) => Math.round(size * density));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const far = norm(minus(frame.eye, middleOf(model.box))) + diagonalOf(model.box) + 1000;
    const budget = moving ? this.budget : clamp(this.budget * 30, 400_000, 6_000_000);
    this.overlay.replaceChildren(...this.overlaid());
    return this.renderer.draw(frame, [camera.distance / 30, far], budget, moving);
  }

  overlaid() {
    const { ends = [], text } = this.mark ?? {},
      points = ends.map((end) => this.camera.onScreen(end));
    const [from, to] = [points[0], points.length > 1 && points.every(Boolean) && points.at(-1)];
    if (!from) return [];
    if (!to) return [svg("circle", { cx: from[0], cy: from[1], r: 22 })];
    return [
      svg("path", { d: through(points) }),
      ...[from, to].map(([cx, cy]) => svg("circle", { class: "end", cx, cy, r: 3 })),
      svg("text", { x: (from[0] + to[0]) / 2 + 10, y: (from[1] + to[1]) / 2 - 10 }, text),
    ];
  }

  /** A still of `scene` from the usual side, for print. The view stays as it was. */
  picture(scene) {
    const { target, distance, yaw, pitch } = this.camera;
    this.camera.fixedSize = PRINTED_SIZE;
    Object.assign(this.camera, this.camera.poseFor(this.model.corners, USUAL_ANGLES));
    this.renderer.load(scene);
    this.draw(false);
    const copy = html("canvas", { width: this.canvas.width, height: this.canvas.height });
    copy.getContext("2d").drawImage(this.canvas, 0, 0);
    Object.assign(this.camera, { target, distance, yaw, pitch, fixedSize: null });
    this.show(this.scene, this.mark);
    return copy;
  }

  under({ offsetX, offsetY }) {
    return picked(this.camera.ray(offsetX, offsetY, 2), this.layers);
  }

  listen() {
    const { canvas, camera, pointers } = this;
    let travelled = 0,
      aim = null;
    const onpointermove = (event) => {
      const last = pointers.get(event.pointerId);
      if (!last) return;
      const dx = event.clientX - last.clientX,
        dy = event.clientY - last.clientY;
      const other = [...pointers.values()].find((each) => each !== last);
      pointers.set(event.pointerId, event);
      travelled += Math.hypot(dx, dy);
      if (other) {
        const apart = (each) => Math.hypot(each.clientX - other.clientX, each.clientY - other.clientY) || 1;
        camera.zoom(apart(last) / apart(event));
        camera.move(dx / 2, dy / 2);
      } else if (event.shiftKey || event.buttons > 1) camera.move(dx, dy);
      else camera.turn(dx, dy);
      this.moved();
    };
    const onwheel = (event) => {
      event.preventDefault();
      // One search serves a whole turn of the wheel.
      if (!aim || event.timeStamp - aim.time > 300) {
        aim = { point: this.under(event)?.point };
        if (aim.point) camera.focusAt(aim.point);
      }
      aim.time = event.timeStamp;
      camera.zoom(Math.exp(clamp(event.deltaY * (event.deltaMode ? 30 : 1), -300, 300) * 0.0016), aim.point);
      this.moved();
    };
    const onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const arrow = { ArrowLeft: [-30, 0], ArrowRight: [30, 0], ArrowUp: [0, -30], ArrowDown: [0, 30] }[event.key];
      const zoom = { "+": 0.8, "=": 0.8, "-": 1.25 }[event.key];
      if (event.key === "Enter") {
        return this.onPick(this.under({ offsetX: camera.size[0] / 2, offsetY: camera.size[1] / 2 })?.element);
      }
      if (event.key === "Home") this.flyTo(this.model.corners, USUAL_ANGLES);
      else if (arrow || zoom) {
        if (zoom) camera.zoom(zoom);
        else event.shiftKey ? camera.move(...arrow) : camera.turn(...arrow);
        this.moved();
      } else return;
      event.preventDefault();
    };
    filled(
      canvas,
      {
        onpointermove,
        onwheel,
        onkeydown,
        onpointerdown: (event) => {
          canvas.setPointerCapture(event.pointerId);
          pointers.set(event.pointerId, event);
          if (pointers.size === 1) travelled = 0;
        },
        onlostpointercapture: (event) => {
          pointers.delete(event.pointerId);
          if (this.moving) this.settle();
        },
        onclick: (event) => travelled < 5 && this.onPick(this.under(event)?.element),
        oncontextmenu: (event) => event.preventDefault(),
      },
      [],
    );
  }
}

/** Where a finding is seen from: a little off its line of sight, so that depth shows, and from above. */
function anglesFor(along) {
  if (!along) return USUAL_ANGLES;
  if (Math.abs(along[2]) > 0.7) return { yaw: USUAL_ANGLES.yaw, pitch: -0.9 };
  return { yaw: Math.atan2(along[1], along[0]) + 0.5, pitch: -0.38 };
}
