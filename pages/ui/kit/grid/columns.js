// The grid's headings, the widths of its columns, and which of them stay in view.

const LEAST_SCROLLING = 420; // pixels that frozen columns must leave for the others
const SLIVER = 4; // pixels of a column that may be out of sight, being only its padding

class Columns {
  constructor(grid) {
    this.grid = grid;
    this.part = grid.part;
    this.widths = {};
    this.dragged = {}; // the widths that the user has set
    this.frozen = 1;
  }

  draw() {
    const { columns } = this.grid;
    const { sort, falling } = this.grid.rows.view;
    // A column never narrows by itself: it would jump as rows scroll by.
    for (const { name, width } of columns) this.widths[name] = Math.max(width, this.widths[name] ?? 0);
    const layout = JSON.stringify([columns.map((column) => [column.name, column.title, column.help]), sort, falling]);
    if (layout === this.layout) return;
    this.layout = layout;
    this.part("head").replaceChildren(...columns.map((column, index) => this.heading(column, index)));
  }

  heading(column, index) {
    const { sort, falling } = this.grid.rows.view;
    const cell = element(classes(column.number && "number"), { role: "columnheader", textContent: column.title });
    cell.title = `${column.help || `${column.title}.`} Click to sort.`;
    cell.ariaColIndex = index + 1;
    if (sort === column.name) cell.ariaSort = falling ? "descending" : "ascending";
    cell.onclick = (event) => event.target === cell && this.grid.sort(index);
    const edge = cell.appendChild(element("edge"));
    edge.onpointerdown = (event) => edge.setPointerCapture(event.pointerId);
    edge.onpointermove = (event) => {
      if (!edge.hasPointerCapture(event.pointerId)) return;
      this.dragged[column.name] = Math.max(30, event.clientX - cell.getBoundingClientRect().left);
      this.grid.draw();
    };
    return cell;
  }

  fit() {
    const { columns, data, rows, root } = this.grid;
    const gutter = data.numbered ? 9 + 7 * Math.max(2, String(rows.count).length) : 0;
    const track = ({ name }) => {
      const width = this.widths[name];
      return name in this.dragged ? `${this.dragged[name]}px` : `minmax(${width}px, ${width}fr)`;
    };
    // Columns scroll only when each is at its least width, so these are the edges at which they stick.
    this.edges = [gutter];
    for (const { name } of columns) this.edges.push(this.edges.at(-1) + (this.dragged[name] ?? this.widths[name]));
    const room = this.part("scroll").clientWidth - LEAST_SCROLLING;
    this.frozen = Math.min(data.frozen ?? 1, columns.length);
    while (this.frozen > 1 && this.edges[this.frozen] > room) this.frozen -= 1;
    // On a phone a wide first column would leave no room to see the others pass.
    const { clientWidth } = this.part("scroll");
    if (clientWidth && this.edges[1] > 0.6 * clientWidth) this.frozen = 0;
    root.classList.toggle("numbered", data.numbered);
    root.style.setProperty("--columns", [`${gutter}px`, ...columns.map(track)].join(" "));
    root.style.setProperty("--least", `${this.edges.at(-1)}px`);
    [...this.part("head").children].forEach((cell, place) => this.freeze(cell, place));
  }

  freeze(cell, place) {
    cell.classList.toggle("frozen", place < this.frozen);
    cell.classList.toggle("last-frozen", place === this.frozen - 1);
    cell.style.left = place < this.frozen ? `${this.edges[place]}px` : "";
  }

  // The left edge and the width of a column, as laid out.
  box(place) {
    const [gutter, ...widths] = getComputedStyle(this.part("head")).gridTemplateColumns.split(" ").map(parseFloat);
    return { left: widths.slice(0, place).reduce((sum, width) => sum + width, gutter), width: widths[place] };
  }

  // A touch screen shows no scroll bar, so nothing else would say that there are more columns.
  outOfSight() {
    const { scrollLeft, clientWidth } = this.part("scroll");
    const beyond = this.edges.slice(1).filter((edge) => edge > scrollLeft + clientWidth + SLIVER).length;
    return { isWide: clientWidth > 0 && this.edges.at(-1) > clientWidth + SLIVER, beyond };
  }

  // To the first column that is not whole, or from the end back to the start.
  turn() {
    const view = this.part("scroll");
    const { beyond } = this.outOfSight();
    const next = this.edges[this.grid.columns.length - beyond] - this.edges[this.frozen];
    view.scrollLeft = beyond ? Math.max(next, view.scrollLeft + view.clientWidth / 4) : 0;
  }

  reveal(place) {
    const view = this.part("scroll");
    const { left, width } = this.box(place);
    const least = Math.max(view.scrollLeft, left + width - view.clientWidth);
    if (place >= this.frozen) view.scrollLeft = Math.min(least, left - this.edges[this.frozen]);
  }
}
