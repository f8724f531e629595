"""The Streamlit side: widgets, state and the chart component."""
