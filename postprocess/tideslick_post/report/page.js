"use strict";
const FRAME_MS = 220;

function roundBelow(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return [5, 2, 1].find((step) => step === 1 || step * decade <= value) * decade;
}

function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function startSlider(root) {
  const one = (selector) => root.querySelector(selector);
  const all = (selector) => [...root.querySelectorAll(selector)];
  const data = JSON.parse(one("script").textContent);
  const [range, follow, button, map] = ["[type=range]", "[type=checkbox]", "button", ".map"].map(one);
  const boxes = data.frames.filter((frame) => frame.box).map((frame) => frame.box);
  const widest = [2, 3].map((k) => Math.max(...boxes.map((box) => box[k])));
  let timer = null;

  // Following keeps one scale, so that the slick is seen to grow.
  function viewOf(index) {
    const seen = data.frames.slice(0, index + 1).reverse().find((frame) => frame.box);
    return follow.checked && seen ? [seen.box[0], seen.box[1], ...widest] : data.whole;
  }

  function showView([x, y, width, height]) {
    const size = [map.clientWidth, map.clientHeight];
    const units = Math.max(width / size[0], height / size[1]); // per pixel
    const corner = [x - (units * size[0]) / 2, y - (units * size[1]) / 2];
    one("svg").setAttribute("viewBox", [...corner, units * size[0], units * size[1]].join(" "));
    const metres = roundBelow(130 * units * data.metres);
    one(".scale").textContent = metres >= 1000 ? `${metres / 1000} km` : `${metres} m`;
    one(".scale").style.width = `${metres / data.metres / units}px`;
    showNames((point) => point.map((value, k) => (value - corner[k]) / units));
  }

  function showNames(toPixels) {
    const names = one(".names");
    const write = (text, point, kind) => {
      const span = Object.assign(document.createElement("span"), { textContent: text, className: kind });
      [span.style.left, span.style.top] = toPixels(point).map((pixels) => `${pixels}px`);
      return names.appendChild(span);
    };
    names.replaceChildren();
    write("✕", data.release, "release");
    const frame = map.getBoundingClientRect();
    const taken = all(".wind, .north, .scale, .note, .release").map((each) => each.getBoundingClientRect());
    for (const [name, x, y, isSea] of data.places) {
      const span = write(isSea ? name : `• ${name}`, [x, y], isSea ? "sea" : "");
      const box = span.getBoundingClientRect();
      const inside =
        box.left > frame.left && box.right < frame.right && box.top > frame.top && box.bottom < frame.bottom;
      if (inside && !taken.some((other) => overlap(box, other))) taken.push(box);
      else span.remove();
    }
  }

  function show() {
    const frame = data.frames[range.valueAsNumber];
    all(".oil path").forEach((path, k) => path.setAttribute("d", frame.oil[k] ?? ""));
    one(".oiled").setAttribute("d", frame.shore);
    one("output b").textContent = frame.elapsed;
    one("output span").textContent = frame.moment;
    range.setAttribute("aria-valuetext", frame.elapsed);
    one(".note").textContent = frame.note;
    one(".wind").hidden = !frame.wind;
    one(".wind span").textContent = `Wind ${frame.wind}`;
    one(".wind i").hidden = frame.heading === null;
    one(".wind i").style.rotate = `${frame.heading - data.east}deg`;
    all(".budget b").forEach((cell, k) => (cell.textContent = frame.masses[k]));
    all(".bar span").forEach((part, k) => (part.style.width = `${frame.shares[k]}%`));
    if (map.clientWidth) showView(viewOf(range.valueAsNumber));
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  }

  function play() {
    if (range.value === range.max) range.value = 0;
    show();
    button.textContent = "Pause";
    timer = setInterval(() => {
      range.stepUp();
      show();
      if (range.value === range.max) pause();
    }, FRAME_MS);
  }

  one(".north").style.rotate = `${-data.east}deg`;
  button.addEventListener("click", () => (timer === null ? play() : pause()));
  range.addEventListener("input", () => (pause(), show()));
  follow.addEventListener("change", show);
  addEventListener("resize", show);
  const sizes = data.frames.map((frame) => (frame.box ? frame.box[2] * frame.box[3] : 0));
  range.value = sizes.lastIndexOf(Math.max(...sizes)); // opens on the slick at its widest
  show();
}

document.querySelectorAll(".slider").forEach(startSlider);
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => (each.open = true)));
