"""GME Explorer: streamlit run app.py"""

from gme_core.ui.shell import shell

with shell() as page:
    page.run()
