// The grid's elements. Only the rows in view are drawn.

const FEW_ROWS = 12; // up to so many, a table needs no Find
const PARTS = `
  <div class="scroll">
    <div class="cells" id="cells" role="grid" aria-multiselectable="true">
      <div class="head" role="row" aria-rowindex="1"></div>
      <div class="body" role="rowgroup"></div>
    </div>
    <textarea class="entry" spellcheck="false" autocomplete="off" aria-controls="cells options"
      aria-description="Arrow keys move. Type or press F2 to edit. Alt and up sorts. Alt and down lists choices. Escape leaves the table."></textarea>
    <button class="pick" tabindex="-1" aria-hidden="true">▾</button>
    <input class="calendar" type="date" tabindex="-1" aria-hidden="true">
    <div class="options" id="options" role="listbox" aria-label="Choices" popover="manual"></div>
  </div>
  <div class="tools">
    <button class="add">Add row</button>
    <button class="delete"></button>
    <button class="action"></button>
    <span class="status" role="status"></span>
    <div class="legend"></div>
    <button class="again">Sort again</button>
    <input class="find" type="search" placeholder="Find" aria-label="Find rows">
    <button class="size"></button>
    <button class="across"></button>
  </div>
  <div class="faults" role="alert">
    <div class="reasons"></div>
    <button class="retry"></button>
    <button class="discard">Discard</button>
  </div>`;

const element = (className, properties) => Object.assign(document.createElement("div"), { className, ...properties });
const classes = (...names) => names.filter(Boolean).join(" ");
const mainArea = () => document.querySelector('[data-testid="stMain"]'); // the part of the page that scrolls

class Drawing {
  constructor(grid) {
    this.grid = grid;
    this.part = grid.part;
    this.columns = new Columns(grid);
    this.heights = new Heights();
    this.lines = new Map(); // those that are drawn, by place
  }

  // The first row in view, and the row after the last.
  visible() {
    const { scrollTop, clientHeight } = this.part("scroll");
    return [this.heights.at(scrollTop), this.heights.at(scrollTop + clientHeight) + 1];
  }

  all() {
    const { rows, data, root } = this.grid;
    this.columns.fit();
    this.part("scroll").style.maxHeight = `${this.height()}px`;
    this.body();
    if (this.grid.columns.some((column) => column.wraps) && this.measure()) {
      this.body();
      this.measure();
    }
    const counts = { ariaRowCount: rows.count + 1, ariaColCount: data.columns.length };
    Object.assign(this.part("cells"), { ariaLabel: data.title, ...counts });
    root.ariaBusy = rows.edits().length > 0 || rows.jobs.length > 0 || !rows.isArranged;
    root.classList.toggle("shifted", this.part("scroll").scrollLeft > 0);
    this.tools();
    this.placeEditor();
  }

  height() {
    const { data, isTall, root } = this.grid;
    if (data.height) return isTall ? Math.max(data.height, innerHeight - 240) : data.height;
    const above = root.getBoundingClientRect().top + (mainArea()?.scrollTop ?? 0);
    const beneath = root.offsetHeight - this.part("scroll").offsetHeight + 8;
    // On a phone little is left below the headline. There it fills the window once the page is scrolled to it.
    return Math.floor(innerHeight - beneath - (above > innerHeight / 2 ? 70 : above));
  }

  // Lines and cells that have not changed keep their elements, so a keystroke or a scroll draws only a few.
  body() {
    const { rows, columns } = this.grid;
    const body = this.part("body");
    body.style.height = `${this.heights.top(rows.count)}px`;
    const [top, bottom] = this.visible();
    const first = Math.max(0, top - 4);
    const layout = JSON.stringify([columns.map(({ name, fixed }) => [name, fixed]), this.columns.edges, this.columns.frozen]);
    const lines = new Map();
    for (let index = first; index < Math.min(rows.count, bottom + 4); index++) {
      const old = this.lines.get(index);
      lines.set(index, old?.layout === layout ? old : element("line", { role: "row", ariaRowIndex: index + 2, layout }));
      this.fill(lines.get(index), index);
    }
    for (const [index, old] of this.lines) if (lines.get(index) !== old) old.remove();
    [...lines.values()].forEach((line, place) => line.parentNode || body.insertBefore(line, body.children[place]));
    body.style.paddingTop = `${this.heights.top(first)}px`;
    this.lines = lines;
  }

  // Takes the heights of wrapped rows, without moving what the user is looking at. True if any has changed.
  measure() {
    const { grid, heights } = this;
    const view = this.part("scroll");
    if (!view.clientHeight) return false;
    const [top] = this.visible();
    const offset = view.scrollTop - heights.top(top);
    const wasAtEnd = view.scrollTop > 0 && view.scrollTop + view.clientHeight >= view.scrollHeight - 1;
    const showedCursor = grid.hasFocus && this.shows(grid.at[0]);
    const changed = [...this.lines].filter(([index, line]) => heights.set(index, line.offsetHeight));
    if (!changed.length) return false;
    this.part("body").style.height = `${heights.top(grid.rows.count)}px`;
    view.scrollTop = wasAtEnd ? view.scrollHeight : heights.top(top) + offset;
    if (showedCursor) view.scrollTop = this.scrollFor(grid.at[0]);
    return true;
  }

  fill(line, index) {
    const { grid } = this;
    const row = grid.rows.at(index);
    const isWithin = ([start, end], position) => grid.hasCursor && start <= position && position < end;
    const isCurrent = isWithin(grid.span(0), index);
    const className = classes("line", row?.spare && "spare", row?.deleted && "deleted", isCurrent && "current");
    const number = row?.spare || !grid.data.numbered ? "" : String(index + 1);
    if (line.className !== className) line.className = className;
    if (line.dataset.number !== number) line.dataset.number = number;
    line.style.height = row ? "" : `${this.heights.of(index)}px`; // as it was, until it arrives
    grid.columns.forEach((column, place) => {
      const shown = {
        key: row?.key ?? row?.id ?? "",
        text: row?.short[column.name] ?? row?.cells[place] ?? "",
        mark: row?.marks[column.name],
        isActive: index === grid.at[0] && place === grid.at[1],
        isSelected: isCurrent && isWithin(grid.span(1), place),
      };
      const [old, content] = [line.children[place], JSON.stringify(shown)];
      if (old?.content === content) return;
      const cell = Object.assign(this.cell(index, column, place, shown), { content });
      if (old) old.replaceWith(cell);
      else line.append(cell);
    });
  }

  cell(index, column, place, { key, text, mark, isActive, isSelected }) {
    const cell = element(classes(column.number && "number", column.fixed && "fixed", isActive && "active", mark?.style));
    Object.assign(cell, { id: `cell-${index}-${place}`, role: "gridcell", title: mark?.note || text });
    cell.append(column.wraps && text ? element("wrapped", { textContent: text }) : text);
    cell.ariaColIndex = place + 1;
    cell.ariaSelected = isSelected;
    if (column.fixed) cell.ariaReadOnly = true;
    if (mark?.style === "refused") cell.ariaInvalid = true;
    Object.assign(cell.dataset, { row: key, column: column.name });
    if (place < this.columns.frozen) this.columns.freeze(cell, place);
    return cell;
  }

  legend() {
    const swatch = ({ label, style, note }) => element(style, { textContent: label, title: note });
    const marks = this.grid.data.legend ?? [];
    this.part("legend").replaceChildren(...marks.map(swatch));
    this.part("legend").hidden = !marks.length;
  }

  tools() {
    const { grid, part } = this;
    const { rows, data } = grid;
    const [row, column] = [rows.at(grid.at[0]), grid.columns[grid.at[1]]];
    const [top, bottom] = grid.span(0);
    const selected = Math.min(bottom, rows.count - Number(data.adds)) - top;
    const isLong = rows.count > FEW_ROWS || rows.view.find !== "";
    const overflows = part("scroll").scrollHeight > part("scroll").clientHeight;
    const button = (name, isShown, properties) => Object.assign(part(name), { hidden: !isShown, ...properties });
    button("add", data.adds);
    button("delete", data.deletes, { textContent: selected > 1 ? `Delete ${selected} rows` : "Delete row", disabled: !grid.hasCursor || selected < 1 });
    button("action", data.action, { textContent: data.action ?? "", disabled: !grid.hasCursor || !row?.key });
    button("again", data.outOfOrder);
    button("find", isLong && data.finds);
    button("size", data.height && (overflows || grid.isTall), { textContent: grid.isTall ? "Fewer rows" : "More rows" });
    const { isWide, beyond } = this.columns.outOfSight();
    button("across", isWide, { textContent: beyond ? `${beyond} more →` : "← Back", title: beyond ? "Show the next columns" : "Show the first columns" });
    part("tools").hidden = !data.adds && !data.deletes && !isLong && !isWide && !grid.warning && !data.legend?.length;

    const note = row?.marks[column.name]?.note;
    const text = row?.cells[grid.at[1]] ?? "";
    let status = `${column.title}: ${note || text}`;
    if (row?.spare) status = "Type or paste here to add rows.";
    if (!rows.count) status = "No rows.";
    part("status").textContent = grid.warning || status;
    part("status").classList.toggle("warning", Boolean(grid.warning) || !rows.count);
    part("entry").ariaLabel = [data.title, `row ${grid.at[0] + 1}`, column.title, text, note].filter(Boolean).join(", ");
  }

  faults() {
    const { faults, disputed, typed } = this.grid.data;
    const lines = typed.length ? ["The marked cells are not saved.", ...faults] : faults;
    this.part("faults").hidden = !lines.length;
    if (this.part("reasons").textContent !== lines.join("\n")) this.part("reasons").textContent = lines.join("\n");
    Object.assign(this.part("retry"), { textContent: disputed ? "Keep mine" : "Try again", hidden: !typed.length });
    this.part("discard").textContent = disputed ? "Keep theirs" : typed.length ? "Discard" : "Dismiss";
  }

  placeEditor() {
    const { grid, part } = this;
    const [index, place] = grid.at;
    const column = grid.columns[place];
    const { left, width } = this.columns.box(place);
    const top = part("head").offsetHeight + this.heights.top(index);
    const stuckLeft = place < this.columns.frozen ? left + part("scroll").scrollLeft : left;
    Object.assign(part("entry").style, { top: `${top}px`, left: `${stuckLeft}px`, width: `${width}px`, minHeight: `${this.heights.of(index)}px` });
    Object.assign(part("pick").style, { top: `${top}px`, left: `${stuckLeft + width - 20}px` });
    Object.assign(part("calendar").style, { top: `${top}px`, left: `${stuckLeft}px` });
    part("pick").hidden = column.fixed || !(column.choices.length || column.kind === "date");
    if (!grid.editor.options.length) part("entry").setAttribute("aria-activedescendant", `cell-${index}-${place}`);
  }

  // The scroll, nearest to today's, at which the whole of a row is in view.
  scrollFor(index) {
    const view = this.part("scroll");
    const lowest = this.heights.top(index + 1) + this.part("head").offsetHeight - view.clientHeight;
    return Math.min(Math.max(view.scrollTop, lowest), this.heights.top(index));
  }

  shows(index) {
    return Math.abs(this.scrollFor(index) - this.part("scroll").scrollTop) < 1;
  }

  reveal([index, place]) {
    this.part("scroll").scrollTop = this.scrollFor(index);
    this.columns.reveal(place);
  }
}
