// What each key does in the grid.

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-9, 0], PageDown: [9, 0] };

class Keys {
  constructor(grid) {
    this.grid = grid;
    this.tabbedFrom = null; // the column where a run of Tabs began, to which Enter goes back
  }

  press(event) {
    const { grid } = this;
    const { editor } = grid;
    const { key, shiftKey, altKey } = event;
    const [row, column] = grid.at;
    const isControl = event.ctrlKey || event.metaKey;
    const step = shiftKey ? -1 : 1;
    if (key === "Enter" && altKey && editor.cell) {
      editor.box.setRangeText("\n", editor.box.selectionStart, editor.box.selectionEnd, "end");
    } else if (key === "Enter") {
      grid.go(row + step, this.tabbedFrom ?? column);
      this.tabbedFrom = null;
    } else if (key === "Tab" && grid.columns[column + step]) {
      this.tabbedFrom ??= column;
      grid.go(row, column + step);
    } else if (key === "Escape") {
      this.escape();
    } else if (editor.options.length && (key === "ArrowDown" || key === "ArrowUp")) {
      editor.pick(MOVES[key][0]);
    } else if (key in MOVES && !altKey && (!editor.cell || editor.typedOver)) {
      const [down, across] = MOVES[key].map((each) => each * (isControl ? 1e9 : 1));
      const lowest = isControl && grid.data.adds ? Math.max(row, grid.rows.count - 2) : Infinity;
      this.tabbedFrom = null;
      grid.go(Math.min(row + down, lowest), column + across, shiftKey);
    } else if (editor.cell || !this.command(event, isControl)) {
      return;
    }
    event.preventDefault();
  }

  escape() {
    const { editor, root } = this.grid;
    if (editor.cell) return editor.close(false);
    const next = [...root.querySelectorAll(".tools > :enabled")].find((each) => each.checkVisibility());
    if (next) next.focus();
    else editor.box.blur();
  }

  // The keys that work only while no cell is open. False for any other.
  command({ key, shiftKey, altKey }, isControl) {
    const { grid } = this;
    const { edits, data } = grid;
    const [row, column] = grid.at;
    const letter = isControl ? key.toLowerCase() : "";
    if (key === "F2") grid.begin(false);
    else if (altKey && key === "ArrowDown") grid.choose();
    else if (altKey && key === "ArrowUp") grid.sort(column);
    else if (key === "Home") this.goHome(isControl ? 0 : row, shiftKey);
    else if (key === "End") grid.go(isControl ? Infinity : row, Infinity, shiftKey);
    else if (key === "Delete" || key === "Backspace") edits.fill([[""]]);
    else if (letter === "-" && data.deletes) edits.deleteRows();
    else if (letter === "a") grid.selectRows(Infinity, 0);
    else if (letter === "d") edits.fillDown();
    else if (letter === "z" && !data.inForm) edits.step(shiftKey ? "redo" : "undo");
    else if (letter === "y" && !data.inForm) edits.step("redo");
    else return false;
    return true;
  }

  // The first column is frozen, so going there would not scroll by itself.
  goHome(row, extend) {
    this.grid.part("scroll").scrollLeft = 0;
    this.grid.go(row, 0, extend);
  }
}
