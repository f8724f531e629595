"""Plotly figures. They need no Streamlit, so a notebook can show them too."""
