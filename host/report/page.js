// Picking, stepping and zooming. The page can be read without any of it.
"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];

function mark(name, elements) {
  all("." + name).forEach((element) => element.classList.remove(name));
  elements.forEach((element) => element.classList.add(name));
}

// Scrolls the element's own panel, and never the page.
function reveal(element) {
  const panel = element?.closest(".scroll");
  if (!panel) return;
  const box = element.getBoundingClientRect();
  const frame = panel.getBoundingClientRect();
  if (box.top < frame.top || box.bottom > frame.bottom)
    panel.scrollTop += box.top - frame.top - Math.max(0, (frame.height - box.height) / 3);
}

// Puts the key below the diagram, and crops the diagram to what is left.
function crop(svg) {
  const frame = (target, { x, y, width, height }) =>
    target.setAttribute("viewBox", `${x - 4} ${y - 4} ${width + 8} ${height + 8}`);
  const key = svg.querySelector(".key");
  if (key) {
    const own = svg.parentNode.appendChild(document.createElementNS(svg.namespaceURI, "svg"));
    own.classList.add("key");
    const box = own.appendChild(key).getBBox();
    frame(own, box);
    own.setAttribute("width", 1.3 * (box.width + 8));
    own.setAttribute("height", 1.3 * (box.height + 8));
  }
  svg.querySelector(".graph > polygon")?.remove();
  svg.querySelector(".graph > g:not([class])")?.remove();
  frame(svg, svg.getBBox());
}

// Gives the diagram's panel the diagram's shape, beside the source or above it: whichever draws it
// larger. Text grows to 1.5 times its size at most.
function arrange(svg, { width, height }) {
  const views = document.getElementById("views");
  const room = views.getBoundingClientRect();
  const trim = { x: 18, y: 56 + (document.querySelector("svg.key")?.clientHeight ?? 0) };
  const scale = (across, down) => Math.min((across - trim.x) / width, (down - trim.y) / height, 1.5);
  const beside = scale(0.62 * room.width, room.height);
  const above = scale(room.width, 0.68 * room.height);
  const stacked = above > 1.05 * beside;
  const extent = stacked ? above * height + trim.y : Math.max(beside * width + trim.x, 340);
  views.classList.toggle("stacked", stacked);
  svg.parentNode.style.setProperty("--extent", extent + "px");
}

// The diagram is moved and zoomed by changing its view box.
function makeCamera(svg) {
  crop(svg);
  const view = svg.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  const toDiagram = (x, y) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM().inverse());
  const middle = (element) => {
    const box = element.getBoundingClientRect();
    return toDiagram(box.x + box.width / 2, box.y + box.height / 2);
  };
  const move = (from, to) => {
    view.x += from.x - to.x;
    view.y += from.y - to.y;
  };
  const zoom = (factor, centre = middle(svg)) => {
    const width = Math.min(Math.max(view.width / factor, 40), 4 * whole.width);
    const ratio = width / view.width;
    view.x = centre.x - (centre.x - view.x) * ratio;
    view.y = centre.y - (centre.y - view.y) * ratio;
    view.width *= ratio;
    view.height *= ratio;
  };
  svg.removeAttribute("width");
  svg.removeAttribute("height");
  arrange(svg, whole);
  addEventListener("resize", () => arrange(svg, whole));
  document.getElementById("zoom-in").onclick = () => zoom(1.4);
  document.getElementById("zoom-out").onclick = () => zoom(1 / 1.4);
  document.getElementById("fit").onclick = () => Object.assign(view, whole);
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(Math.exp(-pixels / 400), toDiagram(event.clientX, event.clientY));
  }, { passive: false });

  let grip = null;
  svg.onpointerdown = (event) => {
    grip = { point: toDiagram(event.clientX, event.clientY), x: event.clientX, y: event.clientY };
  };
  svg.onpointermove = (event) => {
    if (!grip || event.buttons !== 1) return;
    grip.dragged ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > 4;
    if (!grip.dragged) return;
    svg.setPointerCapture(event.pointerId);
    move(grip.point, toDiagram(event.clientX, event.clientY));
  };
  svg.onclick = (event) => {
    if (grip?.dragged) event.stopPropagation();
    grip = null;
  };
  return {
    // Brings a node to the middle if the diagram is zoomed in.
    follow: (node) => node && view.width < whole.width && move(middle(node), middle(svg)),
  };
}

const diagram = document.querySelector("#diagram svg");
const camera = diagram && makeCamera(diagram);
const steps = all("#path li[data-state]");
let picked = null;
reveal(document.querySelector("#source .rule.actor-0") ?? document.querySelector("#source .rule"));

// `actor` is a class such as "actor-3", or null.
function pickActor(actor) {
  picked = actor;
  const members = actor ? all("." + actor) : [];
  mark("picked", members);
  document.body.classList.toggle("picking", actor !== null);
  for (const panel of all(".scroll")) reveal(panel.querySelector(".picked"));
}

// A node's tooltip starts with its state.
function nodesOf(state) {
  const tooltip = (node) => node.querySelector("a")?.getAttribute("xlink:title") ?? "";
  return all("svg .node.state").filter((node) => tooltip(node).split("\n")[0] === state);
}

// Shows a step, a decision or a rule in the diagram and in the source.
function pickMoment(item) {
  const nodes = item ? nodesOf(item.dataset.state) : [];
  mark("current", item ? [item, ...nodes] : []);
  all("#source .line").forEach((line) => line.classList.remove("move", "take", "avoid"));
  for (const role of ["move", "avoid", "take"]) {
    for (const number of item?.dataset[role]?.split(" ") ?? []) {
      const line = document.getElementById("line-" + number);
      line?.classList.add(role);
      reveal(line);
    }
  }
  reveal(item);
  camera?.follow(nodes[0]);
}

function step(by) {
  const at = steps.findIndex((item) => item.classList.contains("current"));
  if (steps.length > 0) pickMoment(steps[Math.min(Math.max(at + by, 0), steps.length - 1)]);
}

document.querySelector("main").addEventListener("click", ({ target }) => {
  if (target.id === "forward" || target.id === "back") return step(target.id === "back" ? -1 : 1);
  const moment = target.closest("li[data-state], .rule");
  if (moment) return pickMoment(moment.classList.contains("current") ? null : moment);
  if (target.closest("summary")) return undefined;
  const owner = target.closest("[class*='actor-']");
  if (!owner) return undefined;
  // Where several actors share an element, each click picks the next, and the last one none.
  const actors = [...owner.classList].filter((name) => /^actor-\d+$/.test(name));
  return pickActor(actors[actors.indexOf(picked) + 1] ?? null);
});

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "ArrowRight") step(1);
  if (event.key === "ArrowLeft") step(-1);
  if (event.key === "Enter" && event.target.matches("[data-state], .rule")) pickMoment(event.target);
  if (event.key === "Escape") {
    pickActor(null);
    pickMoment(null);
  }
});
