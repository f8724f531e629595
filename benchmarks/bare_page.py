"""The peer that live.py drives: a slider that redraws random points with st.plotly_chart, and does nothing else."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
random, size = np.random.default_rng(st.sidebar.slider("Step", 1, 20)), int(st.query_params["size"])
x, y = random.normal(size=(2, size))
points = go.Scattergl(x=x, y=y, mode="markers", marker={"color": random.integers(12, size=size), "size": 3})
st.plotly_chart(go.Figure(points).update_layout(height=600))
