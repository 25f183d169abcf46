"""What surrounds every page: navigation, the open study, and its notices."""

from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from forewarn.features import FEATURES, FOLDED
from ui.kit import outbox, state
from ui.shell import sign_in, status, study_menu

HERE = Path(__file__).parent

st.set_page_config(
    page_title="Forewarn", page_icon=HERE / "ui" / "shell" / "icon.svg", layout="wide", initial_sidebar_state=215
)
st.html(HERE / "ui" / "shell" / "shell.css")
admitted = sign_in.admitted()
menu: dict[str, list[StreamlitPage]] = {}
for name, feature in FEATURES.items():
    icon = f":material/{feature.icon}:"
    is_first = name == "intervals"
    entry = st.Page(f"{name}.py", title=feature.title, icon=icon, url_path=feature.url or name, default=is_first)
    menu.setdefault(feature.group, []).append(entry)
in_view = sum(len(pages) for group, pages in menu.items() if group != FOLDED)
url_path = urlsplit(st.context.url or "").path.split("/")[-1]
is_on_folded = url_path in [each.url_path for each in menu[FOLDED]]
page = st.navigation(menu, expanded=is_on_folded or in_view, position="sidebar" if admitted else "hidden")
if not admitted:
    sign_in.door()
    st.stop()  # before the store is opened
st.logo(HERE / "ui" / "shell" / "logo.svg", icon_image=HERE / "ui" / "shell" / "icon.svg")
outbox.start_run(page.title)
state.start_run(next(name for name, each in FEATURES.items() if each.title == page.title))
status.notices()
state.show_toast()
with st.sidebar:
    study_menu.menu()
    sign_in.sign_out_button()
page.run()
