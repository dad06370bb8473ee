// Decides what the 3D view shows, and in which colours. The colours are those of the style sheet.

const MANY_BARS = 10_000;

const rootStyle = getComputedStyle(document.documentElement),
  channels = {};

function paint(name, { alpha = 1, pale = 0 } = {}) {
  const hex = (channels[name] ??= parseInt(rootStyle.getPropertyValue(`--${name}`).trim().slice(1), 16));
  const [red, green, blue] = [hex >> 16, (hex >> 8) & 255, hex & 255].map((value) => value + (255 - value) * pale);
  return (red | (green << 8) | (blue << 16) | ((alpha * 255) << 24)) >>> 0;
}

// `edges` may be left out of a moving picture; `outlines` never are.
const emptyScene = () => ({ solid: [], glass: [], edges: [], outlines: [], bars: [], marked: [], spot: null });

/** The status filter only dims: it never changes a colour, so a failed member cannot turn green. */
function wholeScene(model, { matching, listed, narrowed, storey }, seeThrough) {
  const scene = emptyScene(),
    worst = new Map(),
    shown = new Set();
  // The findings come worst first.
  for (const finding of matching) {
    for (const element of finding.elements) if (!worst.has(element)) worst.set(element, finding.standing);
    for (const thing of blamedIn(finding)) if (thing.line && !worst.has(thing)) worst.set(thing, finding.standing);
  }
  for (const finding of listed) for (const element of finding.elements) shown.add(element);
  const inView = (element) => !narrowed || shown.has(element) || shown.has(element?.host);

  for (const body of model.bodies) {
    const { element } = body,
      standing = worst.get(element);
    const name = element?.read === 0 ? "unread" : (standing ?? "unjudged");
    if (!inView(element) && name !== "unread") {
      if (body.role !== EMBED) scene.edges.push([body, paint("ink", { alpha: storey ? 0.08 : 0.16 })]);
    } else if (body.role === EMBED) {
      (seeThrough && name === "fail" ? scene.marked : scene.solid).push([body, paint(name)]);
    } else {
      if (seeThrough) scene.glass.push([body, paint(name, { alpha: 0.09 })]);
      else scene.solid.push([body, paint(name, { pale: name === "fail" ? 0.22 : 0.4 })]);
      scene.edges.push([body, seeThrough ? paint(name, { alpha: 0.8 }) : paint("ink", { alpha: 0.5 })]);
    }
  }
  const colours = Object.fromEntries(STANDINGS.map((name) => [name, paint(name)]));
  // Among all the bars of a building, those at fault must stand out.
  const pale = seeThrough ? 0.45 : 0,
    steel = paint("steel", { pale });
  colours["not-verified"] = paint("not-verified", { pale });
  // A large model is spared the bars that its opaque concrete hides.
  const opaque = new Set(model.bars.length > MANY_BARS ? scene.solid.map(([body]) => body) : []);
  const hidden = (bar) => bar.element?.host?.bodies.some((body) => opaque.has(body) && holds(body.box, bar.box));
  for (const bar of model.bars) {
    if (inView(bar.element) && !hidden(bar)) scene.bars.push([bar, colours[worst.get(bar)] ?? steel]);
  }
  return withUnread(model, scene);
}

/** The members of `subject` see-through with the steel in them, `marked` in colour, and the rest in outline. */
function closeScene(model, subject, marked, standing, spot) {
  const scene = { ...emptyScene(), spot },
    isMarked = new Set(marked),
    named = new Set(subject);
  const members = new Set(membersAmong([...subject, ...subject.map((element) => element.host).filter(Boolean)]));
  const boxes = Array.from(members, (body) => body.box),
    all = boxOf(boxes.flat());
  const belongs = ({ element, box }) =>
    named.has(element) || (overlap(box, all) && boxes.some((member) => overlap(box, member)));
  const colour = paint(standing),
    steel = paint("steel");
  for (const body of model.bodies) {
    if (members.has(body)) {
      scene.glass.push([body, paint(marked.length && !isMarked.has(body) ? "steel" : standing, { alpha: 0.07 })]);
      scene.outlines.push([body, paint(standing, { alpha: 0.9 })]);
    } else if (body.role !== EMBED) scene.edges.push([body, paint("ink", { alpha: 0.14 })]);
    else if (isMarked.has(body)) scene.marked.push([body, colour]);
    else if (belongs(body)) scene.solid.push([body, paint("steel", { pale: 0.2 })]);
  }
  for (const bar of model.bars) {
    if (isMarked.has(bar)) scene.marked.push([bar, colour]);
    else if (belongs(bar)) scene.bars.push([bar, steel]);
  }
  return withUnread(model, scene);
}

function withUnread(model, scene) {
  for (const outline of model.unread) scene.outlines.push([outline, paint("unread")]);
  return scene;
}

/** What a click can hit, in the order in which it is tried. */
function pickLayers(model, scene) {
  const things = (items) => items.map(([thing]) => thing);
  const opaque = things(scene.solid).concat(things(scene.bars));
  return [things(scene.marked), opaque, things(scene.glass), model.unread, model.bodies];
}
