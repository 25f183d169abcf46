// A plotly chart that is updated in place. Streamlit's own is rebuilt on every change, which is slower and blinks.

const NARROW = 520; // pixels, below which panels are stacked
const TABLET = 800; // and below which three abreast may be
const LETTER = 7.5; // the mean width of one in a panel's title
const TWO_LINES = 36; // pixels above a panel, for a title that is broken
const STACKED = { height: 170, gap: 72, margins: 72 };

const loading = (window.forewarnPlotly ??= new Promise(function load(resolve) {
  // One dropped connection must not leave the tab without charts for good.
  const onerror = () => setTimeout(() => load(resolve), 2000);
  document.head.append(Object.assign(document.createElement("script"), { src: "plotly.min.js", onload: resolve, onerror }));
}));

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

export default function ({ parentElement, data, setTriggerValue }) {
  const chart = parentElement.querySelector(".fw-figure")?.chart ?? new Chart(parentElement);
  chart.update(data, setTriggerValue);
  return () => chart.dispose();
}

class Chart {
  constructor(parent) {
    this.plot = parent.appendChild(make("div", { className: "fw-figure", role: "img", chart: this }));
    this.key = parent.appendChild(make("div", { className: "fw-legend" }));
    this.more = parent.appendChild(make("button", { className: "fw-more-panels", hidden: true, onclick: () => this.unfold() }));
    const isResized = () => this.plot.clientWidth && this.width && this.plot.clientWidth !== this.width;
    this.observer = new ResizeObserver(() => isResized() && this.draw(this.drawn));
    this.observer.observe(this.plot);
  }

  // The page's own figure waits while a preview is shown: it may answer an earlier value.
  update({ key, figure, description, handles, picks }, setTriggerValue) {
    Object.assign(this, { figure, handles, pick: picks ? (picked) => setTriggerValue("picked", picked) : null });
    this.plot.dataset.key = key;
    this.plot.ariaLabel = description;
    this.plot.classList.toggle("picks", picks);
    if (!this.isPreviewing) this.settle();
  }

  dispose() {
    this.observer.disconnect();
    window.Plotly?.purge(this.plot);
    this.drawn = null;
  }

  preview(figure, holdsAxes) {
    this.isPreviewing = true;
    if (!this.plot._fullLayout) return this.draw(figure);
    const marks = JSON.parse(figure);
    if (!holdsAxes || !canSketch(marks)) return this.draw(figure);
    this.sketch ??= new Sketch(this.plot);
    this.plot.classList.add("ghost");
    this.makeRoom(this.sketch.cramped(marks), marks.layout);
    this.sketch.draw(marks);
  }

  makeRoom(axes, layout) {
    const ranges = {};
    for (const name of axes.filter((each) => layout[each].range && layout[each].type === this.plot.layout[each].type)) {
      const [held, wanted] = [this.plot._fullLayout[name].range, layout[name].range];
      const both = [Math.min(held[0], wanted[0]), Math.max(held[1], wanted[1])];
      if (String(both) !== String(held)) ranges[`${name}.range`] = both;
    }
    if (!Object.keys(ranges).length) return;
    Plotly.relayout(this.plot, ranges);
  }

  settle() {
    this.isPreviewing = false;
    const isCurrent = this.drawn === this.figure && !this.sketch && this.ink === this.colour("text");
    if (!isCurrent) this.draw(this.figure);
  }

  colour = (name) => getComputedStyle(this.plot).getPropertyValue(`--st-${name}-color`).trim();

  async draw(figure) {
    this.drawn = figure;
    const { data, layout, legend } = JSON.parse(figure);
    if (this.legend !== JSON.stringify(legend)) this.key.replaceChildren(...legend.map(legendEntry));
    this.legend = JSON.stringify(legend);
    if (layout.xaxis?.visible === false) this.plot.tabIndex = 0; // a diagram may scroll sideways, by keyboard too
    const stacked = isCramped(layout, this.plot.clientWidth) ? stack(layout) : 0;
    // A tall stack would push the sliders a screen away from the curve that they move.
    this.more.hidden = stacked <= 2 || this.isUnfolded;
    this.more.textContent = `Show ${stacked - 1} more charts`;
    this.plot.style.height = `${this.more.hidden ? layout.height : STACKED.height + STACKED.margins}px`;
    if (!window.Plotly) {
      this.sketch?.remove();
      this.sketch = this.plot.clientWidth ? firstLook(this.plot, { data, layout }) : null;
      await loading;
    }
    if (figure !== this.drawn) return;
    this.sketch?.remove();
    this.sketch = null;
    this.plot.classList.remove("ghost");
    this.width = this.plot.clientWidth || 1;
    if (this.plot.clientWidth) fitTitles(layout, this.width);
    const drawing = Plotly.react(this.plot, data, this.themed(layout), { displayModeBar: false, showTips: false });
    if (layout.margin.autoexpand) drawing.then(() => figure === this.drawn && this.keepWordsIn());
    this.plot.removeAllListeners("plotly_click");
    this.plot.on("plotly_click", ({ points: [point] }) => this.pick?.({ mark: point.data.meta, place: point.pointNumber }));
    this.gripped?.remove();
    const width = (shape) => this.plot._fullLayout[axisName(shape.xref)]._length;
    const lines = layout.shapes.filter((shape) => this.handles[shape.name]);
    const widest = lines.reduce((best, shape) => (width(shape) >= width(best) - 1 ? shape : best), lines[0]);
    this.gripped = widest && this.grip(widest);
  }

  // Long names squeeze the bars, and plotly then lets their labels and the axis's title run off the right edge.
  keepWordsIn() {
    const edge = this.plot.getBoundingClientRect().right;
    const beyond = (words) => words.getBoundingClientRect().right - edge;
    const { margin } = this.plot.layout;
    const changes = {};
    const overrun = Math.max(0, ...Array.from(this.plot.querySelectorAll(".bartext"), beyond));
    // A bar's end moves in by less than the margin grows.
    if (overrun > 0) changes["margin.r"] = margin.r + Math.min(1.4 * overrun + 3, this.width / 5);
    const title = this.plot.querySelector(".xtitle");
    if (title && beyond(title) > 0) {
      changes["xaxis.title.text"] = inTwoLines(this.plot.layout.xaxis.title.text);
      changes["margin.b"] = margin.b + 14;
    }
    if (Object.keys(changes).length) Plotly.relayout(this.plot, changes);
  }

  unfold() {
    this.isUnfolded = true;
    this.draw(this.drawn);
  }

  themed(layout) {
    this.ink = this.colour("text");
    const axis = { gridcolor: "#8883", linecolor: "#8888" };
    const look = {
      font: { family: getComputedStyle(this.plot).fontFamily, color: this.ink },
      paper_bgcolor: "#0000",
      plot_bgcolor: "#0000",
      hoverlabel: { bgcolor: this.colour("secondary-background"), font: { color: this.ink } },
      xaxis: { ...axis, showgrid: false },
      yaxis: axis,
    };
    return { ...layout, width: this.plot.clientWidth || undefined, template: { layout: look } };
  }

  // Over a vertical line, in the largest panel that has it. Dragging it moves a field of fields.js, whose slider does the same by keyboard.
  grip(shape) {
    const [x, y] = [shape.xref, shape.yref].map((reference) => this.plot._fullLayout[axisName(reference)]);
    const grip = this.plot.appendChild(make("div", { className: "fw-grip", title: `${shape.name}: drag to try another` }));
    const place = (left) => (grip.style.left = `${x._offset + left}px`);
    Object.assign(grip.style, { top: `${y._offset}px`, height: `${y._length}px` });
    place(x.d2p(shape.x0));
    let value = null;
    const tell = (isFinal) => {
      const detail = { name: this.handles[shape.name], value, isFinal };
      dispatchEvent(new CustomEvent("forewarn-grip", { detail }));
    };
    grip.onpointerdown = (event) => {
      grip.setPointerCapture(event.pointerId);
      this.isPreviewing = true; // a redraw would take the grip from under the hand
    };
    grip.onpointermove = (event) => {
      if (!grip.hasPointerCapture(event.pointerId)) return;
      const left = Math.min(Math.max(event.clientX - this.plot.getBoundingClientRect().left - x._offset, 2), x._length - 1);
      place(left);
      value = x.p2d(left);
      tell(false);
    };
    grip.onlostpointercapture = () => {
      if (value !== null) tell(true);
      if (!this.sketch) this.settle();
      value = null;
    };
    return grip;
  }
}

function inTwoLines(words) {
  const space = words.indexOf(" ", 0.4 * words.length);
  return space < 0 ? words : `${words.slice(0, space)}<br>${words.slice(space + 1)}`;
}

const titlesOf = (layout) => layout.annotations.filter((each) => each.name?.startsWith("title"));

// A narrow panel's title may end in a finding, such as "inspection does not pay", which the edge would cut off.
function fitTitles(layout, width) {
  const across = width - layout.margin.l - layout.margin.r;
  for (const title of titlesOf(layout)) {
    const room = (1 - title.x) * across + layout.margin.r;
    if (LETTER * plainText(title.text).length <= room || !title.text.includes(": ")) continue;
    Object.assign(title, { text: title.text.replace(": ", ":<br>"), align: "left", font: { size: 12 } });
    if (title.y === 1) layout.margin.t = TWO_LINES;
  }
}

// On a tablet, the titles of three panels abreast can run into each other.
function isCramped(layout, width) {
  if (!width || width >= TABLET) return false;
  if (width < NARROW) return true;
  const titles = titlesOf(layout);
  const abreast = new Set(titles.map((title) => title.x)).size;
  const room = (width - layout.margin.l) / abreast;
  return abreast > 2 && titles.some((title) => LETTER * plainText(title.text).length > room);
}

// On a phone the panels go one under another, the widest first. Gives their number.
function stack(layout) {
  const width = ({ name }) => layout[name.replace("title", "xaxis")].domain.reduce((left, right) => right - left);
  const titles = titlesOf(layout);
  if (titles.length < 2) return titles.length;
  // A column of panels names its axis once, at the foot, which may now be folded away.
  const axisTitle = ({ name }) => layout[name.replace("title", "xaxis")].title;
  for (const title of titles) {
    const foot = titles.findLast((each) => each.x === title.x);
    axisTitle(title).text ||= axisTitle(foot).text;
  }
  titles.sort((one, other) => width(other).toFixed(2) - width(one).toFixed(2));
  const whole = titles.length * (STACKED.height + STACKED.gap) - STACKED.gap;
  layout.height = whole + STACKED.margins;
  titles.forEach((title, row) => {
    const top = 1 - (row * (STACKED.height + STACKED.gap)) / whole;
    layout[title.name.replace("title", "xaxis")].domain = [0, 1];
    const upwards = layout[title.name.replace("title", "yaxis")];
    Object.assign(upwards, { domain: [Math.max(0, top - STACKED.height / whole), top], showticklabels: true });
    Object.assign(title, { x: 0, y: top });
  });
  return titles.length;
}

function legendEntry({ name, colour, symbol }) {
  const entry = make("span", { textContent: name, className: symbol });
  entry.style.setProperty("--colour", colour);
  return entry;
}
