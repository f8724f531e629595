"""GME Explorer: streamlit run app.py"""

import streamlit as st

from gme_core.ui.shell import shell

with shell():
    st.navigation([st.Page("pages/explore.py", title="Explore", url_path="explore")], position="hidden").run()
