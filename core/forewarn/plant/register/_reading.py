"""A register's rows, placed in the tree that is there."""

from dataclasses import dataclass
from typing import Any

from forewarn.errors import InputError, Problem
from forewarn.names import match_key
from forewarn.plant._equipment import Equipment
from forewarn.plant._tree import PATH_MARK, Tree
from forewarn.plant.register._columns import COLUMNS, levels_of, with_plain_numbers
from forewarn.plant.register._rows import RegisterRow, fields_of, has_former_name, lists_spelling
from forewarn.records import new_id
from forewarn.tables import Table, not_given
from forewarn.units import listed


@dataclass(frozen=True)
class Register:
    equipment: tuple[Equipment, ...]  # the whole tree, with the file's rows in it
    problems: tuple[Problem, ...]
    rows: int  # that were taken
    added: int  # with the levels that functional locations imply
    changed: int
    notices: tuple[str, ...] = ()  # what changes in the equipment that is there, and what stands against the file


def register_in(table: Table, tree: Tree) -> Register:
    """Equipment that is there already is updated, and keeps whatever the file leaves blank."""
    if not table.headers.keys() & {"code", "name", "location"}:
        raise InputError("No column gives each row's code, name or functional location. Choose one.")
    return _RegisterReading(table, tree).register()


def _uncoded_by_place(tree: Tree) -> dict[tuple[str | None, str], list[Equipment]]:
    """By its parent's id, and the match key of each of its names."""
    found: dict[tuple[str | None, str], list[Equipment]] = {}
    for each in tree.equipment:
        if each.code:
            continue
        for name in each.names:
            found.setdefault((each.parent, match_key(name)), []).append(each)
    return found


class _RegisterReading:
    def __init__(self, table: Table, tree: Tree) -> None:
        self._table, self._tree = table, tree
        self._problems = list(table.problems)
        self._rows: list[RegisterRow] = []
        self._by_code: dict[str, RegisterRow] = {}
        self._by_name: dict[str, list[RegisterRow]] = {}  # and by path
        self._lines: dict[str, int | None] = {}  # of the row that has become each piece of equipment
        self._made = dict(tree.by_id)
        self._notices: list[str] = []
        self._uncoded = _uncoded_by_place(tree)

    def register(self) -> Register:
        extras = self._table.extras.to_dict("index")
        for line, cells in with_plain_numbers(dict(self._table.rows)).items():
            self._read(line, cells | {"extras": extras.get(line, {})})
        for row in list(self._rows):
            self._place(row)
        for row in self._rows:
            self._make_with_those_above(row)
        self._drop_misfits()
        old = self._tree.by_id
        taken = [each for each in self._rows if each.line and not each.is_refused]
        changed = [each for each in self._made.values() if each.id in old and each != old[each.id]]
        problems = tuple(sorted(self._problems, key=lambda each: each.row or 0))
        self._notices += [_change(old[each.id], each) for each in changed]
        added = len(self._made) - len(old)
        return Register(tuple(self._made.values()), problems, len(taken), added, len(changed), tuple(self._notices))

    def _refuse(self, row: RegisterRow, field: str, message: str) -> None:
        headers = self._table.headers
        row.is_refused = True
        if row.line:
            self._problems.append(Problem(message, headers.get(field) or headers.get("location"), row.line))

    def _read(self, line: int, cells: dict[str, Any]) -> None:
        texts = {name: " ".join(cells.get(name, "").split()) for name in ("code", "name", "parent", "location")}
        code, name, above, location = ("" if not_given(each) else each for each in texts.values())
        row = RegisterRow(line, code or location, name, above, cells | {"location": location})
        first = self._by_code.get(match_key(row.code)) if row.code else None
        if not (row.code or name):
            self._refuse(row, "name", "This row has no code and no name. Enter one.")
        elif first:
            self._refuse(row, "code", f"Row {first.line} has the code '{first.code}' too. Give each its own.")
        else:
            self._add(row)

    def _add(self, row: RegisterRow) -> RegisterRow:
        self._rows.append(row)
        if row.code:
            self._by_code[match_key(row.code)] = row
        for name in {row.name, f"{row.above}{PATH_MARK}{row.name}"}:
            self._by_name.setdefault(name.casefold(), []).append(row)
        return row

    def _place(self, row: RegisterRow) -> None:
        location = row.cells["location"]
        if row.above:
            row.parent = self._named(row.above)
            if row.parent is None:
                self._refuse(row, "parent", self._why_no_parent(row.above))
        elif location:
            levels = levels_of(location) if location == row.code else [*levels_of(location), location]
            row.parent = self._level(levels)
        elif "parent" not in self._table.headers:  # 'L1-P101' is inside 'L1' if there is one, but 'P-101' makes no 'P'
            nearest_first = map(self._coded, reversed(levels_of(row.code)))
            row.parent = next(filter(None, nearest_first), None)

    def _why_no_parent(self, words: str) -> str:
        if words.casefold() in self._by_name or self._tree.all_called(words):
            return f"More than one piece of equipment is called '{words}'. Give the parent's code or its path."
        return f"The parent '{words}' is not in this file or in the study. Add a row for it, or correct this one."

    def _coded(self, code: str) -> RegisterRow | Equipment | None:
        found = self._tree.find(code)
        is_its_code = found is not None and match_key(found.code) == match_key(code)
        return self._by_code.get(match_key(code)) or (found if is_its_code else None)

    def _named(self, words: str) -> RegisterRow | Equipment | None:
        """By code, name or path."""
        rows = self._by_name.get(words.casefold(), [])
        at_top = [each for each in rows if not each.above]
        uncoded = [each for each in at_top or rows if not each.code]  # one with a code would have been named by that
        for found in (rows, at_top, uncoded):
            if len(found) == 1:
                return self._coded(words) or found[0]
        if rows:
            return self._coded(words)
        return self._coded(words) or self._tree.find(words) or self._at_path(words)

    def _at_path(self, path: str) -> Equipment | None:
        """Of the equipment that is there already."""
        top, *names = path.split(PATH_MARK)
        found = self._tree.find(top)
        for name in names:
            found = self._tree.find(name, inside=found.id) if found else None
        return found

    def _level(self, levels: list[str]) -> RegisterRow | Equipment | None:
        """The last of them. Those that are missing are made."""
        parent = None
        for code in levels:
            parent = self._coded(code) or self._add(RegisterRow(None, code, "", "", {"extras": {}}, parent))
        return parent

    def _make_with_those_above(self, row: RegisterRow) -> None:
        chain: dict[RegisterRow, None] = {}
        each: RegisterRow | Equipment | None = row
        while isinstance(each, RegisterRow) and not (each.made or each.is_refused):
            if each in chain:
                cycle = list(chain)[list(chain).index(each) :]
                names = " in ".join(f"'{member.code or member.name}'" for member in [*cycle[:5], each])
                for member in cycle:
                    self._refuse(member, "parent", f"This goes round in a circle: {names}. Correct one parent.")
                break
            chain[each] = None
            each = each.parent
        for member in reversed(chain):
            if not member.is_refused:
                self._make(member)

    def _make(self, row: RegisterRow) -> None:
        if isinstance(row.parent, RegisterRow) and row.parent.is_refused:
            self._refuse(row, "parent", "What it belongs to is left out. Correct that row.")
            return
        parent = row.parent.made if isinstance(row.parent, RegisterRow) else row.parent
        row.made = self._merged_into(row)
        if row.made:
            self._notices.append(f"'{row.code}' is now '{row.made.code}', and is not added again.")
            return
        old = self._known(row, parent)
        fields = dict(fields_of(row, old))
        if old and has_former_name(row, old):
            self._notices.append(f"'{row.name}' is now called '{old.name}', and keeps that name.")
            del fields["name"]
        if parent:
            fields["parent"] = parent.id
        try:
            row.made = old.changed(**fields) if old else Equipment.make(id=new_id(), **fields)
        except InputError as error:
            self._refuse(row, error.problems[0].field or "name", error.problems[0].message)
            return
        self._made[row.made.id] = row.made
        self._lines[row.made.id] = row.line

    def _merged_into(self, row: RegisterRow) -> Equipment | None:
        """Equipment with a code of its own, that has taken over this row's code and name."""
        found = self._tree.find(row.code) if row.code else None
        if found is None or not found.code or row.code not in found.spellings or lists_spelling(row, found.code):
            return None
        return found if found.is_called(row.name or row.code) else None

    def _known(self, row: RegisterRow, parent: Equipment | None) -> Equipment | None:
        """One that records made, with a name and nothing else, is taken to be the row of that code or name."""
        tree = self._tree
        in_place = self._uncoded.get((parent.id if parent else None, match_key(row.name)), [])
        by_code = tree.find(row.code) if row.code else None
        is_only_one = len(self._by_name[row.name.casefold()]) == 1
        by_name = tree.find(row.name) if row.name and is_only_one else None
        if by_code and by_code.code:
            its_code = match_key(by_code.code)
            if its_code != match_key(row.code) and its_code in self._by_code:
                by_code = None  # another row has its code
        if by_name and row.code and by_name.code:
            by_name = None
        free = [each for each in (by_code, *in_place, by_name) if each and each.id not in self._lines]
        if not free:
            return None
        is_elsewhere = free[0] not in (by_code, *in_place) and parent and free[0].parent
        return free[0] if not is_elsewhere or self._has_moved(row, free[0]) else None

    def _has_moved(self, row: RegisterRow, namesake: Equipment) -> bool:
        """It has if the file lists the place where it is now, without it. Else there may be two, as of 'Motor'."""
        tree = self._tree
        place = tree.by_id[namesake.parent or ""]
        is_listed = any(match_key(name) in self._by_code or name.casefold() in self._by_name for name in place.names)
        if is_listed and len(tree.all_called(row.name)) == 1:
            return True
        self._notices.append(
            f"'{row.name}' is added, though there is one in '{tree.path(place.id)}'. If that has moved, merge the two."
        )
        return False

    def _drop_misfits(self) -> None:
        """Rows that are sound by themselves, but not beside the equipment that is there."""
        rows = {each.made.id: each for each in self._rows if each.made and each.line == self._lines.get(each.made.id)}
        faults = self._faults()
        while faults:
            ours = [(each, problem) for each, problem in faults if each.id in rows]
            if not ours:
                raise InputError(*(problem for _, problem in faults))
            for each, problem in ours:
                if each.id in rows:
                    self._refuse(rows.pop(each.id), problem.field or "name", problem.message)
                    self._put_back(each.id)
            faults = self._faults()

    def _faults(self) -> list[tuple[Equipment, Problem]]:
        tree = Tree(list(self._made.values()))
        if tree.faults:
            return tree.faults
        found = []
        for one, other in tree.twins_since(self._tree):
            kept, refused = (one, other) if other != self._tree.get(other.id) else (other, one)
            if kept.code:
                problem = Problem(f"'{kept.name}' has the code '{kept.code}' too. Give each its own.", "code")
            else:
                message = f"There is already a '{kept.name}' in that place. Give it a code or another name."
                problem = Problem(message, "name")
            found.append((refused, problem))
        return found

    def _put_back(self, equipment_id: str) -> None:
        if equipment_id in self._tree.by_id:
            self._made[equipment_id] = self._tree.by_id[equipment_id]
        else:
            del self._made[equipment_id]


def _change(old: Equipment, new: Equipment) -> str:
    labels = [each.label for each in COLUMNS if vars(old).get(each.name) != vars(new).get(each.name)]
    labels += [header for header, cell in new.extras.items() if cell != old.extras.get(header)]
    return f"'{old.name}' changes in {listed(labels)}."
