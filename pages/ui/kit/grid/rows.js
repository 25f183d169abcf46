// The rows as the user should see them: those that the server sent, with the edits still on their way on top.
// The server sends only a window of them, and more are asked for as they come into view.

const MARGIN = 20; // rows fetched on each side of those needed
const HELD = { style: "waiting", note: "A new row is saved when you leave it." };
const SENDING = { style: "sending", note: "" };

class Rows {
  constructor(onwait) {
    this.onwait = onwait; // called when a job has to wait for rows
    this.letters = [];
    this.held = null; // the new row that is being typed
    this.previewed = null; // the edit that waits a moment for its preview
    this.results = new Map(); // the calculated cells that a preview gave, by key, until the page has caught up
    this.jobs = []; // that wait for rows to arrive
    this.spareId = `new-${token()}`;
  }

  update(data, letters, ask) {
    const isNewGrid = data.grid !== this.data?.grid;
    if (isNewGrid) this.asked = null;
    this.view ??= data.view;
    Object.assign(this, { data, letters, ask });
    this.overlay();
  }

  overlay() {
    const { data } = this;
    this.window = data.rows.map((row) => ({ marks: {}, short: {}, ...structuredClone(row), grid: data.grid }));
    this.added = [];
    const byId = new Map(this.window.map((row) => [row.id, row]));
    for (const row of this.window) this.showResults(row);
    const held = this.held ? [{ kind: "held", body: { rows: [this.held] } }] : [];
    for (const letter of [...this.edits(), ...held]) {
      for (const edit of letter.body.rows ?? []) {
        if (!byId.has(edit.id) && edit.key === null && letter.kind !== "delete") {
          this.added.push(this.blank(edit.id));
          byId.set(edit.id, this.added.at(-1));
        }
        if (byId.has(edit.id)) this.show(byId.get(edit.id), letter.kind, edit);
      }
    }
  }

  // Those that the server's rows do not show yet.
  edits() {
    return this.previewed ? [...this.letters, { kind: "cells", body: this.previewed }] : this.letters;
  }

  showResults(row) {
    this.data.columns.forEach(({ name }, place) => {
      const result = this.results.get(row.key)?.[name];
      if (!result) return;
      row.cells[place] = result.text;
      row.marks[name] = result.mark;
    });
  }

  show(row, kind, edit) {
    if (kind === "delete") row.deleted = true;
    for (const [name, text] of Object.entries(edit.cells ?? {})) {
      const place = this.data.columns.findIndex((column) => column.name === name);
      if (place < 0) continue;
      row.cells[place] = text;
      row.marks[name] = kind === "held" ? HELD : SENDING;
      delete row.short[name];
    }
  }

  blank(id) {
    return { id, key: null, grid: this.data.grid, cells: this.data.columns.map(() => ""), marks: {}, short: {} };
  }

  // The spare row, in which new ones are typed, is the last.
  get count() {
    return this.data.total + this.added.length + Number(this.data.adds);
  }

  // False between asking for another order and getting it.
  get isArranged() {
    return this.data.view.arranged === this.view.arranged;
  }

  // Undefined for a row that has not arrived.
  at(index) {
    const { total, first, adds } = this.data;
    if (index < total) return this.window[index - first];
    if (index < total + this.added.length) return this.added[index - total];
    return adds && index === this.count - 1 ? { ...this.blank(this.spareId), spare: true } : undefined;
  }

  // The rows from `top` to before `bottom` that are in the table.
  between(top, bottom) {
    const rows = Array.from({ length: bottom - top }, (_, offset) => this.at(top + offset));
    return rows.filter((row) => row && !row.spare);
  }

  // Once something is typed in the spare row, there is another.
  use(id) {
    if (id === this.spareId) this.spareId = `new-${token()}`;
  }

  indexOf(id) {
    const inWindow = this.window.findIndex((row) => row.id === id);
    if (inWindow >= 0) return this.data.first + inWindow;
    const inAdded = this.added.findIndex((row) => row.id === id);
    return inAdded >= 0 ? this.data.total + inAdded : -1;
  }

  has(top, bottom) {
    const { first, total } = this.data;
    const end = Math.min(bottom, total);
    return top >= end || (top >= first && end <= first + this.window.length);
  }

  arrange(changes) {
    this.view = { ...this.view, ...changes, arranged: this.view.arranged + 1 };
  }

  // Do it once these rows are here, and after the jobs that came before it.
  once(top, bottom, work) {
    this.jobs.push({ top, bottom, work });
    this.work();
    if (this.jobs.length) this.onwait();
  }

  work() {
    while (this.jobs.length && this.isArranged && this.has(this.jobs[0].top, this.jobs[0].bottom)) this.jobs.shift().work();
  }

  // `spans` are pairs of a first row and the row after the last. True while rows are still to come.
  fetch(spans) {
    const needed = [...spans, ...this.jobs.map((job) => [job.top, job.bottom])];
    const top = Math.max(0, Math.min(...needed.map((span) => span[0])));
    const bottom = Math.max(...needed.map((span) => span[1]));
    const wanted = { first: Math.max(0, top - MARGIN), count: bottom - top + 2 * MARGIN };
    const isTooMany = this.window.length > wanted.count + 2 * MARGIN;
    const isEnough = this.has(Math.max(0, top - 3), bottom + 3);
    if (this.isArranged && isEnough && !isTooMany) return false;
    const isAnswered = this.asked && JSON.stringify(this.asked) === JSON.stringify(this.data.view);
    const isAwaited = this.asked && !isAnswered && performance.now() - this.askedAt < OVERDUE;
    if (isAwaited || outbox.sent || appState("script") === "running") return true;
    this.view = this.asked = { ...this.view, ...wanted };
    this.askedAt = performance.now();
    this.ask({ grid: this.data.grid, view: this.view, message: token() });
    return true;
  }
}
