// What typing, pasting, filling and deleting put in the outbox: only the cells that change, by row id.

const UNSTORED = ["sending", "waiting", "refused"]; // marks of a cell whose text is not the store's

const named = ({ id, key, grid }) => ({ id, key, grid });

class Edits {
  constructor(grid) {
    this.grid = grid;
  }

  get rows() {
    return this.grid.rows;
  }

  post(kind, body) {
    const { preview } = this.grid;
    preview.letGo();
    if (kind === "cells" && preview.covers(body)) preview.ask(body);
    else this.send(kind, body);
    this.redraw();
  }

  send(kind, body) {
    this.rows.letters.push(outbox.post(this.grid, kind, body));
  }

  redraw() {
    this.rows.overlay();
    this.grid.draw();
  }

  step(kind) {
    this.release();
    this.grid.preview.letGo();
    this.lastStep = outbox.post({ to: "undo", scope: "", study: this.grid.study, title: "Undo" }, kind, {});
  }

  // A cell's row is the one that was there when the typing began. If it had not arrived, it is found by its place.
  keep({ index, row, place }, text) {
    if (row?.key === null) this.hold(row, place, text);
    else if (row) this.rows.once(0, 0, () => this.write([[row, [text]]], place));
    else this.rows.once(index, index + 1, () => this.write([[this.rows.at(index), [text]]], place));
  }

  // A new row is sent when the cursor leaves it. Half of one would be refused, or worse, saved with defaults.
  hold(row, place, text) {
    if (text === row.cells[place]) return;
    if (this.rows.held?.id !== row.id) this.release();
    this.rows.held ??= { ...named(row), cells: {} };
    this.rows.held.cells[this.grid.columns[place].name] = text;
    this.rows.use(row.id);
    this.redraw();
  }

  release() {
    const { held } = this.rows;
    this.rows.held = null;
    if (held) this.post("cells", { rows: [held] });
  }

  // Refused text was kept by the session that is gone. Cells that have been typed over since are left as they are.
  postAgain(before) {
    const later = this.rows.edits().flatMap((letter) => letter.body.rows ?? []);
    const isTypedOver = (row, name) => later.some((edit) => edit.id === row.id && name in (edit.cells ?? {}));
    const rest = (row) => Object.fromEntries(Object.entries(row.cells).filter(([name]) => !isTypedOver(row, name)));
    const rows = before.typed.map((row) => ({ ...row, cells: rest(row), grid: before.grid }));
    if (rows.length) this.post("cells", { rows });
  }

  deleteRows() {
    const [top, bottom] = this.grid.span(0);
    this.grid.finish();
    this.rows.once(top, bottom, () => {
      const rows = this.rows.between(top, bottom).filter((row) => !row.deleted);
      if (rows.length) this.post("delete", { rows: rows.map(named) });
    });
    this.grid.go(top, this.grid.at[1]);
  }

  copy(event) {
    const [down, across] = [this.grid.span(0), this.grid.span(1)];
    event.preventDefault();
    if (!this.rows.has(...down)) return this.grid.warn("Nothing was copied: the rows are still coming. Copy again.");
    const cells = this.rows.between(...down).map((row) => row.cells.slice(...across));
    event.clipboardData.setData("text/plain", toClipboard(cells));
    if (event.type === "cut") this.fill([[""]]);
  }

  paste(event) {
    event.preventDefault();
    this.fill(fromClipboard(event.clipboardData.getData("text/plain")));
  }

  // The top row of the selection goes into the rest. With one row selected, the row above goes into it.
  fillDown() {
    const [down, across] = [this.grid.span(0), this.grid.span(1)];
    const [top, bottom] = down;
    const source = bottom - top > 1 ? top : top - 1;
    if (source < 0) return;
    this.rows.once(source, bottom, () => this.fill([this.rows.at(source).cells.slice(...across)], down, across));
  }

  // From the selection's corner. A single row or cell is repeated over the selection; more rows grow the table.
  fill(block, [top, bottom] = this.grid.span(0), [left, right] = this.grid.span(1)) {
    const { rows } = this;
    const isRepeated = block.length === 1;
    const repeated = block[0].length === 1 ? Array(right - left).fill(block[0][0]) : block[0];
    const rowAt = (index) => rows.at(index) ?? (rows.data.adds ? rows.blank(`new-${token()}`) : null);
    this.release();
    rows.once(top, Math.max(bottom, top + block.length), () => {
      const lines = isRepeated ? Array(rows.between(top, bottom).length || 1).fill(repeated) : block;
      this.write(lines.map((texts, down) => [rowAt(top + down), texts]), left);
    });
  }

  // `lines` pairs each row with its texts, which start in the column `left`.
  write(lines, left) {
    const edits = [];
    let lost = 0;
    for (const [row, texts] of lines) {
      const edit = { cells: {}, was: {} };
      for (const [across, text] of texts.entries()) {
        const column = this.grid.columns[left + across];
        const shown = row?.cells[left + across] ?? "";
        if (text === shown) continue;
        if (!row || !column || column.fixed) {
          lost += Number(text !== "");
          continue;
        }
        edit.cells[column.name] = text;
        if (this.isAsStored(row, column)) edit.was[column.name] = shown;
      }
      if (Object.keys(edit.cells).length) edits.push({ ...named(row), ...edit });
    }
    for (const edit of edits) this.rows.use(edit.id);
    if (edits.length) this.post("cells", { rows: edits, isBlock: true });
    const cells = lost > 1 ? `${lost} cells` : "1 cell";
    if (lost) this.grid.warn(`Not pasted: ${cells} on calculated columns or outside the table.`);
  }

  // Only then can the server tell, from the text that was typed over, that someone else has changed the cell.
  isAsStored(row, column) {
    const isUndoing = outbox.letters.includes(this.lastStep);
    return row.key !== null && !isUndoing && !UNSTORED.includes(row.marks[column.name]?.style);
  }
}
