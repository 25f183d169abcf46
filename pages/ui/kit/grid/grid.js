// The grid's cursor and mouse. It comes after the other scripts in this folder, and shares their names.

// They outlive their elements, so the cursor, the sort and the scroll survive any redrawing of the page.
const grids = (window.forewarnGrids ??= new Map());

export default function ({ parentElement, data, setStateValue }) {
  if (!grids.has(data.to)) grids.set(data.to, new Grid());
  grids.get(data.to).update(parentElement, data, setStateValue);
}

const clamp = (value, highest) => Math.max(0, Math.min(value, highest));

class Grid {
  constructor() {
    this.root = element("grid", { innerHTML: PARTS });
    this.part = (name) => this.root.querySelector(`.${name}`);
    this.rows = new Rows(() => this.draw());
    this.edits = new Edits(this);
    this.preview = new Preview(this);
    this.editor = new Editor(this.root, (cell, text) => this.edits.keep(cell, text));
    this.drawing = new Drawing(this);
    this.keys = new Keys(this);
    this.at = this.anchor = [0, 0]; // the active cell, and the far corner of the selection
    this.hasCursor = false; // until the user comes in, no row is selected, so none can be deleted
    this.listenToCells();
    this.listenToTools();
    this.resizes = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));
    this.resizes.observe(this.root);
  }

  listenToCells() {
    const { part, editor } = this;
    const entry = editor.box;
    part("scroll").onscroll = () => this.draw();
    part("body").onmousedown = (event) => this.press(event);
    part("body").onmousemove = (event) => event.buttons === 1 && this.isDragging && this.point(event, true);
    // Streamlit would take a letter for a shortcut, and a dialog would take Tab and Escape for its own.
    // A handler that returns false cancels the key, so this one must return nothing.
    this.root.onkeydown = (event) => {
      if (event.defaultPrevented || event.key.length === 1) event.stopPropagation();
    };
    this.root.onmouseup = () => (this.isDragging = false);
    entry.onkeydown = (event) => event.isComposing || this.keys.press(event);
    entry.oninput = () => (editor.cell ? editor.offer(true) : this.begin(true));
    entry.oncopy = entry.oncut = (event) => editor.cell || this.edits.copy(event);
    entry.onpaste = (event) => editor.cell || this.edits.paste(event);
    entry.onfocus = () => {
      this.hasFocus = this.hasCursor = true;
      this.draw();
    };
    // Streamlit may be moving the grid to a new element, and then the typing goes on there.
    entry.onblur = () => queueMicrotask(() => this.root.isConnected && this.leave());
    part("pick").onmousedown = (event) => event.preventDefault();
    part("pick").onclick = () => this.choose();
    part("calendar").onchange = () => this.edits.fill([[part("calendar").value]]);
  }

  listenToTools() {
    const { part } = this;
    part("find").oninput = () => this.arrange({ find: part("find").value }, false);
    part("again").onclick = () => this.arrange({});
    part("add").onclick = () => this.go(Infinity, this.firstToFill());
    part("delete").onclick = (event) => event.detail < 2 && this.edits.deleteRows(); // a double click deletes once
    part("action").onclick = () => this.edits.post("action", named(this.rows.at(this.at[0])));
    part("retry").onclick = () => this.edits.post("retry", {});
    part("discard").onclick = () => this.edits.post("discard", {});
    part("across").onclick = () => this.drawing.columns.turn();
    part("size").onclick = () => {
      this.isTall = !this.isTall;
      this.draw();
    };
  }

  update(parent, data, setStateValue) {
    const before = this.data;
    const activeId = before && this.rows.isArranged ? this.rows.at(this.at[0])?.id : undefined;
    const isOtherStudy = before && ![before.study, data.answer.copies[before.study]].includes(data.study);
    if (isOtherStudy) this.startAfresh();
    const { to, scope, study, title, columns } = data;
    Object.assign(this, { data, to, scope, study, title, columns });
    this.courier = data.inForm ? (message) => setStateValue("post", message) : null;
    if (data.inForm) outbox.hear(data.answer, false);
    const letters = outbox.arrive(this, data.answer, this.rows.letters);
    this.rows.update(data, letters, (view) => setStateValue("view", view));
    this.followRow(activeId);
    this.drawing.columns.draw();
    this.drawing.legend();
    this.drawing.faults();
    if (this.root.parentNode !== parent) this.moveTo(parent);
    const hasRestarted = before && !isOtherStudy && before.answer.session !== data.answer.session;
    if (hasRestarted) this.edits.postAgain(before);
    this.rows.work();
    this.draw();
  }

  startAfresh() {
    this.preview.letGo();
    this.editor.close(false);
    this.rows = new Rows(() => this.draw());
    this.at = this.anchor = [0, 0];
    this.part("find").value = "";
    this.drawing.columns.widths = {};
    this.scrolled = { top: 0, left: 0 };
    this.part("scroll").scrollTo(this.scrolled);
  }

  // The cursor stays on its row when a colleague adds or deletes one above it.
  followRow(id) {
    const index = this.rows.indexOf(id);
    const shift = index < 0 ? 0 : index - this.at[0];
    const spareShift = id === this.rows.spareId ? Infinity : shift;
    this.anchor = this.inside(this.anchor[0] + spareShift, this.anchor[1]);
    this.at = this.inside(this.at[0] + spareShift, this.at[1]);
  }

  moveTo(parent) {
    const { scrolled, hasFocus } = this;
    parent.querySelector(".grid")?.remove();
    parent.append(this.root);
    if (this.data.inForm) {
      // A dialog moves the focus itself, and does not look inside a component.
      parent.host.tabIndex = 0;
      parent.host.onfocus = () => parent.activeElement || this.editor.box.focus();
    }
    // A grid that fills the window follows its size, and that of whatever is above the grid.
    const surroundings = [mainArea(), document.querySelector('[data-testid="stMainBlockContainer"]')];
    if (!this.data.height) surroundings.filter(Boolean).forEach((each) => this.resizes.observe(each));
    this.drawing.all();
    if (scrolled) this.part("scroll").scrollTo(scrolled);
    if (hasFocus && document.activeElement === document.body) this.editor.box.focus({ preventScroll: true });
  }

  draw() {
    if (!this.root.isConnected) return;
    const view = this.part("scroll");
    // Only scrolling takes the cursor out of view: not a colleague's row, nor a message that leaves the grid less room.
    const keepsCursor = this.hasFocus && this.showedCursor && view.scrollTop === this.scrolled.top;
    this.drawing.all();
    if (keepsCursor && !this.drawing.shows(this.at[0])) {
      view.scrollTop = this.drawing.scrollFor(this.at[0]);
      this.drawing.all();
    }
    // Noted now, because nothing can be measured while Streamlit has the grid off the page.
    this.scrolled = { top: view.scrollTop, left: view.scrollLeft };
    this.showedCursor = this.drawing.shows(this.at[0]);
    const isBlock = this.at[0] !== this.anchor[0];
    const spans = isBlock ? [this.drawing.visible(), this.span(0)] : [this.drawing.visible()];
    clearTimeout(this.timer);
    if (this.rows.fetch(spans)) this.timer = setTimeout(() => this.draw(), 100);
  }

  inside = (row, column) => [clamp(row, this.rows.count - 1), clamp(column, this.columns.length - 1)];
  span = (axis) => [Math.min(this.at[axis], this.anchor[axis]), Math.max(this.at[axis], this.anchor[axis]) + 1];
  isTyping = () => this.editor.cell !== null || this.rows.held !== null || this.rows.previewed !== null;
  firstToFill = () => this.columns.findIndex((column) => !column.fixed && !column.given);

  finish() {
    this.editor.close();
    this.edits.release();
    this.preview.letGo();
  }

  leave() {
    this.hasFocus = false;
    this.finish();
  }

  go(row, column, extend = false, focus = true) {
    this.editor.close();
    if (row !== this.at[0]) this.edits.release();
    this.at = this.inside(row, column);
    if (!extend) this.anchor = this.at;
    this.warning = "";
    this.drawing.reveal(this.at);
    this.draw();
    if (focus) this.editor.box.focus({ preventScroll: true });
  }

  arrange(changes, focus = true) {
    this.finish();
    this.rows.arrange(changes);
    this.drawing.columns.draw();
    this.go(0, this.at[1], false, focus);
  }

  // One way, then the other, then the table's own order.
  sort(place) {
    const { name, falling } = this.columns[place];
    const { view } = this.rows;
    this.go(0, place);
    if (view.sort !== name) this.arrange({ sort: name, falling });
    else if (view.falling === falling) this.arrange({ falling: !falling });
    else this.arrange({ sort: null, falling: false });
  }

  point(event, extend) {
    const row = this.drawing.heights.at(event.clientY - this.part("body").getBoundingClientRect().top);
    const column = this.columns.findIndex((each) => each.name === event.target.dataset.column);
    if (column >= 0) this.go(row, column, extend);
    else if (event.target.dataset.number) this.selectRows(extend ? this.anchor[0] : row, row);
  }

  press(event) {
    event.preventDefault();
    const before = String(this.at);
    const isSecondTap = matchMedia("(pointer: coarse)").matches && this.hasFocus;
    this.isDragging = true;
    this.keys.tabbedFrom = null;
    this.point(event, event.shiftKey);
    if (event.detail === 2 || (isSecondTap && String(this.at) === before)) this.begin(false);
  }

  begin(typedOver) {
    const [index, place] = this.at;
    const column = this.columns[place];
    const row = this.rows.isArranged ? this.rows.at(index) : undefined;
    if (column.fixed || !this.rows.count || (!row && !typedOver)) {
      this.editor.box.value = "";
      return;
    }
    this.editor.open({ index, row, column, place }, row?.cells[place], typedOver);
  }

  choose() {
    const [index, place] = this.at;
    if (this.columns[place].kind !== "date" || this.columns[place].fixed) return this.begin(false);
    this.editor.close();
    const day = new Date(`${this.rows.at(index)?.cells[place]} UTC`);
    this.part("calendar").value = Number.isNaN(day.getTime()) ? "" : day.toISOString().slice(0, 10);
    this.part("calendar").showPicker();
  }

  selectRows(from, to) {
    this.anchor = this.inside(from, Infinity);
    this.go(to, 0, true);
  }

  warn(text) {
    this.warning = text;
    this.draw();
  }
}
