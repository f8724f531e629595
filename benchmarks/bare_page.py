"""The peer that live.py drives: a Streamlit page that only prints its slider's value."""

import streamlit as st

st.text(f"Value {st.slider('Step', 1, 100)}")
