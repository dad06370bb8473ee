// Draws a painted scene with WebGL 2, within a budget of segments.

const PROJECTION = `#version 300 es
uniform vec3 eye; uniform mat3 axes; uniform vec4 lens; uniform float sunk;
out vec3 seen; out vec4 tint;
void project(vec3 point) {
  seen = (point - eye) * axes;
  gl_Position = vec4(seen.xy * lens.xy, seen.z * lens.z + lens.w / (1.0 + sunk), seen.z);
}`;

const PLAIN_VERTEX = `${PROJECTION}
layout(location = 0) in vec3 point; layout(location = 1) in vec4 colour;
void main() { project(point); tint = colour; }`;

const TUBE_VERTEX = `${PROJECTION}
uniform float thinnest;
layout(location = 0) in vec3 start; layout(location = 1) in vec4 colour;
layout(location = 2) in vec4 endAndRadius; layout(location = 3) in vec3 corner;
void main() {
  vec3 along = normalize(endAndRadius.xyz - start), point = mix(start, endAndRadius.xyz, corner.z);
  vec3 side = normalize(cross(along, abs(along.z) < 0.9 ? vec3(0, 0, 1) : vec3(1, 0, 0)));
  vec3 normal = side * corner.x + cross(along, side) * corner.y;
  float radius = max(endAndRadius.w, thinnest * distance(point, eye));
  project(point + radius * normal + along * endAndRadius.w * (corner.z - 0.5) * 0.5);
  tint = vec4(colour.rgb * (0.78 + 0.42 * dot(normal * axes, vec3(-0.35, 0.65, -0.67))), colour.a);
}`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform bool faceted; uniform vec4 spot; uniform vec3 paper;
in vec3 seen; in vec4 tint; out vec4 pixel;
void main() {
  vec3 colour = tint.rgb;
  if (faceted) {
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    colour *= 0.8 + 0.24 * dot(faceforward(normal, seen, normal), vec3(-0.35, 0.75, -0.56));
  }
  if (spot.w > 0.0) colour = mix(colour, paper, 0.8 * smoothstep(0.5, 1.6, distance(seen, spot.xyz) / spot.w));
  pixel = vec4(colour, tint.a);
}`;

const BACKDROP = [0.953, 0.961, 0.969];
// What a tube costs the graphics processor, counted in wires.
const TUBE_COST = 12;

class Renderer {
  constructor(gl) {
    this.gl = gl;
    this.plain = this.program(PLAIN_VERTEX);
    this.tubes = this.program(TUBE_VERTEX);
    const { corners, indices } = prism(7);
    this.prism = {
      corners: this.buffer(gl.ARRAY_BUFFER, corners),
      indices: this.buffer(gl.ELEMENT_ARRAY_BUFFER, indices),
      count: indices.length,
    };
    this.owned = [];
  }

  program(vertex) {
    const { gl } = this,
      program = gl.createProgram();
    for (const [kind, source] of [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, FRAGMENT],
    ]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
    const names = ["eye", "axes", "lens", "sunk", "thinnest", "faceted", "spot", "paper"];
    return { program, ...Object.fromEntries(names.map((name) => [name, gl.getUniformLocation(program, name)])) };
  }

  buffer(target, content) {
    const { gl } = this,
      buffer = gl.createBuffer();
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, content, gl.STATIC_DRAW);
    return buffer;
  }

  /** Returns a function that draws the rows: as instanced tubes, as indexed faces, or else as lines. */
  upload(rows, instanced = false) {
    const { gl } = this,
      array = gl.createVertexArray(),
      stride = instanced ? 32 : 16;
    const attribute = (index, size, type, offset, step = stride, divisor = +instanced) => {
      gl.enableVertexAttribArray(index);
      gl.vertexAttribPointer(index, size, type, type !== gl.FLOAT, step, offset);
      gl.vertexAttribDivisor(index, divisor);
    };
    gl.bindVertexArray(array);
    const buffers = [this.buffer(gl.ARRAY_BUFFER, rows.numbers)],
      count = rows.indices?.length ?? rows.count;
    attribute(0, 3, gl.FLOAT, 0);
    attribute(1, 4, gl.UNSIGNED_BYTE, stride - 4);
    let draw = () => gl.drawArrays(gl.LINES, 0, count);
    if (instanced) {
      attribute(2, 4, gl.FLOAT, 12);
      gl.bindBuffer(gl.ARRAY_BUFFER, this.prism.corners);
      attribute(3, 3, gl.FLOAT, 0, 12, 0);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.prism.indices);
      draw = () => gl.drawElementsInstanced(gl.TRIANGLES, this.prism.count, gl.UNSIGNED_SHORT, 0, count);
    } else if (rows.indices) {
      buffers.push(this.buffer(gl.ELEMENT_ARRAY_BUFFER, rows.indices));
      draw = () => gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, 0);
    }
    this.owned.push({ array, buffers });
    return () => {
      gl.bindVertexArray(array);
      if (count) draw();
    };
  }

  load(scene) {
    for (const { array, buffers } of this.owned.splice(0)) {
      this.gl.deleteVertexArray(array);
      for (const buffer of buffers) this.gl.deleteBuffer(buffer);
    }
    const edges = edgeRows(scene.edges);
    this.layers = {
      spot: scene.spot,
      opaque: scene.solid.some(([body]) => body.role !== EMBED),
      solid: this.upload(faceRows(scene.solid)),
      glass: this.upload(faceRows(scene.glass)),
      edges: this.upload(edges),
      edgeCount: edges.count / 2,
      outlines: this.upload(edgeRows(scene.outlines, inPieces)),
      markedBodies: this.upload(faceRows(scene.marked.filter(([thing]) => thing.mesh))),
      bars: barBatches(scene.bars),
      markedBars: barBatches(scene.marked.filter(([thing]) => thing.line)),
    };
  }

  /** Returns whether the budget left anything out or coarse. While `moving`, far bars may be left out. */
  draw(frame, depths, budget, moving) {
    const { gl, layers } = this,
      [near, far] = depths;
    const use = (shader, { faceted = false, spot = null, pixels = 0, sunk = 0 } = {}) => {
      gl.useProgram(shader.program);
      gl.uniform3fv(shader.eye, frame.eye);
      gl.uniformMatrix3fv(shader.axes, false, [...frame.right, ...frame.up, ...frame.ahead]);
      const [x, y] = [frame.width, frame.height].map((size) => (2 * frame.focal) / size);
      gl.uniform4f(shader.lens, x, y, (far + near) / (far - near), (-2 * far * near) / (far - near));
      gl.uniform1f(shader.thinnest, pixels / 2 / frame.focal);
      gl.uniform1f(shader.sunk, sunk / frame.focal);
      gl.uniform1i(shader.faceted, +faceted);
      gl.uniform4fv(shader.spot, spot ? [...frame.local(spot.point), spot.reach] : [0, 0, 0, 0]);
      gl.uniform3fv(shader.paper, BACKDROP);
    };
    const drawBars = ({ tubes, wires }, options) => {
      use(this.tubes, options);
      gl.enable(gl.CULL_FACE);
      for (const batch of tubes) (batch.drawTubes ??= this.upload(tubeRows(batch.items), true))();
      gl.disable(gl.CULL_FACE);
      use(this.plain, options);
      for (const batch of wires) (batch.drawWires ??= this.upload(wireRows(batch.items)))();
    };
    const marked = chosenBatches(layers.markedBars, frame, budget, moving, 0);
    const others = chosenBatches(layers.bars, frame, budget, moving, 1.5);

    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(...BACKDROP, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    use(this.plain, { faceted: true });
    gl.enable(gl.CULL_FACE);
    layers.solid();
    // A bar is drawn at least a pixel thick, which from afar is more than its cover: so it is sunk into the concrete.
    drawBars(others, { spot: layers.spot, pixels: 1, sunk: layers.opaque ? 4 : 0 });

    // What is at fault also shows, at half strength, through whatever hides it.
    const drawMarked = () => {
      use(this.plain, { faceted: true });
      layers.markedBodies();
      drawBars(marked, { pixels: 2.5 });
    };
    const blended = (weight, rest) => {
      gl.enable(gl.BLEND);
      gl.blendFunc(weight, rest);
      gl.depthMask(false);
    };
    const opaque = () => {
      gl.disable(gl.BLEND);
      gl.depthMask(true);
    };
    gl.blendColor(0, 0, 0, 0.45);
    gl.depthFunc(gl.GREATER);
    blended(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
    if (!moving) drawMarked();
    gl.depthFunc(gl.LESS);
    opaque();
    drawMarked();

    blended(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    use(this.plain, { faceted: true });
    layers.glass();
    use(this.plain, { sunk: -2.5 });
    const edged = !moving || layers.edgeCount <= budget;
    if (edged) layers.edges();
    layers.outlines();
    opaque();
    return marked.short || others.short || !edged;
  }
}

/** Of the batches in sight, the nearest become tubes if their bars are `pixels` thick, and the others wires. */
function chosenBatches(batches, { eye, local, width, height, focal }, budget, moving, pixels) {
  const inSight = batches.filter(({ box }) => {
    const [x, y, depth] = local(middleOf(box)),
      radius = diagonalOf(box) / 2 + 30;
    const within = (off, size) => Math.abs(off) * focal - (depth * size) / 2 < radius * Math.hypot(focal, size / 2);
    return within(x, width) && within(y, height);
  });
  for (const batch of inSight) batch.distance = distanceToBox(batch.box, eye);
  const chosen = { tubes: [], wires: [], short: false };
  let spent = 0;
  for (const batch of inSight.sort((a, b) => a.distance - b.distance)) {
    const thick = 2 * batch.radius * focal >= pixels * batch.distance,
      cost = batch.tubeCount * TUBE_COST;
    if (thick && spent + cost <= budget * 0.7) {
      chosen.tubes.push(batch);
      spent += cost;
    } else if (!moving || spent < budget) {
      chosen.wires.push(batch);
      spent += batch.wireCount;
      chosen.short ||= thick;
    } else chosen.short = true;
  }
  return chosen;
}
