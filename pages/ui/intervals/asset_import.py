"""Assets from the user's spreadsheet."""

import streamlit as st

from forewarn.errors import InputError
from forewarn.locations import DATA_FOLDER
from forewarn.study import Asset, asset_columns, assets_in
from forewarn.study.asset_import import merge_assets, overruled_by_links
from forewarn.units import some
from ui.kit import forms, state, text, upload


@st.dialog("Import a table of assets", width="large")
def dialog() -> None:
    study = state.study()
    unit = study.time_unit
    st.caption(
        f"A row for each asset. Times are in {unit}, unless a header gives another unit. "
        "An asset that is already here is updated, and keeps the inputs that have no column."
    )
    template = "assets.csv", (DATA_FOLDER / "templates" / "assets.csv").read_bytes()
    table = upload.table("assets", asset_columns(unit), label="Assets table", template=template, extras=True)
    if table is None:
        return
    try:
        assets, problems = upload.derived("assets", study.assets, lambda: assets_in(table, study.assets, study.tree))
    except InputError as error:
        text.error(error)
        return
    overruled = overruled_by_links(study, assets, table.headers)
    if overruled:
        st.warning(text.plain(f"Linked, so the table's value is not used until you unlink it: {some(overruled)}."))
    if upload.confirm("assets", problems, len(assets), "asset"):
        forms.attempt(lambda: _store(assets))


def _store(assets: list[Asset]) -> None:
    state.edit(merge_assets(state.study(), assets), "import of assets")
    state.select(next(asset.id for asset in state.study().assets if asset.name == assets[0].name))
